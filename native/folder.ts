/** Where the native sources are, and where what is built from them goes. */
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** A path under native/, whether this code runs from source or from the bundle. */
export function nativePath(...steps: string[]): string {
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, "native", "kernels")) && root !== dirname(root)) root = dirname(root);
  return join(root, "native", ...steps);
}

/** Where `npm run build` puts an addon. */
export function addonPath(name: string): string {
  return nativePath("build", `${name}-${process.platform}-${process.arch}.node`);
}

/** Where addons built on first use are kept. The installed package is never written to. */
export function cacheFolder(): string {
  const { IQFLOW_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(IQFLOW_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "iqflow"));
}

export function canWrite(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** A folder that goes when the process ends. */
export function passingFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "iqflow-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
