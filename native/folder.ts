import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path under native/, whether this code runs from source or from the bundle. */
export function nativePath(...steps: string[]): string {
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, "native", "kernels")) && root !== dirname(root)) root = dirname(root);
  return join(root, "native", ...steps);
}

/** Where a built addon goes. */
export function addonPath(name: string): string {
  return nativePath("build", `${name}-${process.platform}-${process.arch}.node`);
}
