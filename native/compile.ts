/** Compiles a Node-API addon by calling the C++ compiler itself, so neither Python nor make is needed. */
import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

export interface Addon {
  /** The folder of its sources. A change to any C++ file there rebuilds it. */
  readonly folder: string;
  /** Folders within it that count too. */
  readonly subfolders?: readonly string[];
  /** Each is compiled on its own, with its own extra flags. */
  readonly units: readonly { readonly file: string; readonly flags?: readonly string[] }[];
  readonly libraries?: readonly string[];
  /** The `.node` file to write. */
  readonly output: string;
}

const FLAGS = ["-std=c++17", "-O3", "-fPIC", "-fvisibility=hidden", "-ffp-contract=off", "-Wall", "-Wextra"];
const DEFINES = ["-DNAPI_VERSION=8", "-DNAPI_CPP_EXCEPTIONS", "-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL"];

function extraFlags(): string[] {
  return process.env.CXXFLAGS?.split(/\s+/).filter(Boolean) ?? [];
}

function compilerCommand(): string[] {
  return (process.env.CXX || "c++").split(/\s+/);
}

async function compiler(args: readonly string[]): Promise<void> {
  const [command, ...leading] = compilerCommand();
  try {
    const { stderr } = await promisify(execFile)(command, [...leading, ...args, ...extraFlags()], {
      maxBuffer: 2 ** 26,
    });
    process.stderr.write(stderr);
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string };
    if (code !== "ENOENT") throw new Error(`${command} failed:\n${stderr}`);
    throw new Error(`No C++ compiler: "${command}" was not found. Install g++ or clang, or name one in CXX.`);
  }
}

/** Whether the compiler finds a library's header. */
export function hasHeader(name: string): boolean {
  const [command, ...leading] = compilerCommand();
  const args = [...leading, ...extraFlags(), "-E", "-x", "c++", "-include", name, "/dev/null"];
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

/** A digest of all that goes into the addon. */
export function fingerprint({ folder, subfolders = [], units, libraries }: Addon): string {
  const hash = createHash("sha256");
  hash.update(JSON.stringify([units, libraries, FLAGS, DEFINES, extraFlags(), process.platform, process.arch]));
  const listed = ["", ...subfolders].flatMap((inner) =>
    readdirSync(join(folder, inner)).map((name) => join(inner, name)),
  );
  const sources = listed.filter((name) => /\.(cc|cpp|h|hpp)$/.test(name));
  for (const name of sources.sort()) hash.update(readFileSync(join(folder, name)));
  return hash.digest("hex");
}

/** Whether the addon has been built from the sources as they are now. */
export function isCurrent(addon: Addon): boolean {
  const stamp = `${addon.output}.stamp`;
  return existsSync(addon.output) && existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(addon);
}

/** Builds the addon. The file appears whole or not at all. */
export async function compileAddon(addon: Addon): Promise<void> {
  const require = createRequire(import.meta.url);
  const headers = [dirname(require.resolve("node-addon-api")), require("node-api-headers").include_dir];
  const includes = headers.flatMap((folder) => ["-isystem", folder]);
  mkdirSync(dirname(addon.output), { recursive: true });
  const scratch = mkdtempSync(`${addon.output}.`);
  try {
    const objects = addon.units.map((_, i) => join(scratch, `${i}.o`));
    await Promise.all(
      addon.units.map(({ file, flags = [] }, i) =>
        compiler([...FLAGS, ...DEFINES, ...includes, ...flags, "-c", join(addon.folder, file), "-o", objects[i]]),
      ),
    );
    const lateBinding = process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : [];
    const linked = join(scratch, "addon.node");
    await compiler(["-shared", ...lateBinding, ...objects, ...(addon.libraries ?? []), "-o", linked]);
    renameSync(linked, addon.output);
    writeFileSync(`${addon.output}.stamp`, fingerprint(addon));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
