/** Loads an addon, and compiles it on first use. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { type Addon, fingerprint, isCurrent } from "./compile.ts";
import { cacheFolder, canWrite, nativePath, passingFolder } from "./folder.ts";

/** A block's `create` cannot wait for a promise, so another process does the waiting. */
function compileNow(addon: Addon, title: string): void {
  const compiler = nativePath("..", "dist", "compile.worker.js");
  const { status, stdout, error } = spawnSync(process.execPath, [compiler, JSON.stringify(addon), title], {
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  if (status !== 0)
    throw new Error(`cannot compile ${title}. ${stdout?.trim() || error?.message || "It was stopped."}`);
}

function cachedBuild(addon: Addon, title: string, again = false): string {
  const name = `${parse(addon.output).name}-${fingerprint(addon).slice(0, 16)}.node`;
  let output = join(cacheFolder(), name);
  if (!again && isCurrent({ ...addon, output })) return output;
  if (!canWrite(cacheFolder())) {
    process.stderr.write(
      `warning: cannot write to ${cacheFolder()}. Name a folder in IQFLOW_CACHE, to compile only once.\n`,
    );
    output = join(passingFolder(), name);
  }
  compileNow({ ...addon, output }, title);
  return output;
}

/** The addon's exports, from its `output` if that is up to date and else from the cache. `title` names it to the user. */
export function loadAddon<T>(addon: Addon, title: string): T {
  return createRequire(import.meta.url)(isCurrent(addon) ? addon.output : cachedBuild(addon, title)) as T;
}

/** Compiles the build that `loadAddon` would take, whether or not it is up to date. */
export function rebuildAddon(addon: Addon, title: string): void {
  if (existsSync(addon.output)) compileNow(addon, title);
  else cachedBuild(addon, title, true);
}

export interface KernelOptions {
  /** For the compiler, such as `-I/opt/include`. */
  readonly flags?: readonly string[];
  /** For the linker, such as `-lfftw3f`. */
  readonly libraries?: readonly string[];
}

const loaded = new Map<string, unknown>();

/**
 * The exports of a plugin's own C++ file, written on node-addon-api: `loadKernel(new URL("./clip.cc", import.meta.url))`.
 * It is compiled on first use, and again when a C++ file in its folder changes.
 */
export function loadKernel<T>(source: URL, { flags, libraries }: KernelOptions = {}): T {
  const path = fileURLToPath(source);
  const key = JSON.stringify([path, flags, libraries]);
  if (!loaded.has(key)) {
    if (!existsSync(path)) throw new Error(`${path}: no such file.`);
    const file = basename(path);
    const addon = { folder: dirname(path), units: [{ file, flags }], libraries, output: file };
    loaded.set(key, createRequire(import.meta.url)(cachedBuild(addon, file)));
  }
  return loaded.get(key) as T;
}
