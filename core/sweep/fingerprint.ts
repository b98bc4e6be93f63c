/** Tells whether two runs, on two days or two machines, are the same run. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Problems, plain, readYaml } from "../graph/index.ts";

export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

/** A digest of what the files say. The comments and layout of YAML do not count. */
export function fingerprintOf(files: readonly string[], directory: string): string {
  const contents = files.map((name) => {
    const file = resolve(directory, name);
    const document = /\.[cm]?[jt]s$/.test(name) ? undefined : readYaml(file, new Problems());
    return document ? plain(document) : readFileSync(file, "utf8");
  });
  return digest(contents);
}
