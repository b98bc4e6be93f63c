/** Builds an addon with AddressSanitizer and UBSan, and gives the environment in which Node can load it. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { type Addon, compileAddon, isCurrent } from "../../native/compile.ts";
import { lacks } from "./needs.ts";

const SANITIZE = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];

const libraryOf = (name: string): string =>
  spawnSync("c++", [`-print-file-name=${name}`], { encoding: "utf8" }).stdout?.trim() ?? "";
// Node is not built with the sanitizer, so its library must come first, and with it the one that throws exceptions.
const PRELOAD = ["libasan.so", "libstdc++.so"].map(libraryOf);

export const sanitizerEnv = { LD_PRELOAD: PRELOAD.join(":"), ASAN_OPTIONS: "detect_leaks=0" };

export const lacksSanitizers = (): boolean => lacks("GCC's libasan", PRELOAD.every(existsSync));

export async function sanitized(
  { folder, subfolders, units, libraries = [] }: Omit<Addon, "output">,
  output: string,
): Promise<string> {
  const addon = {
    folder,
    subfolders,
    output,
    libraries: [...libraries, ...SANITIZE],
    units: units.map(({ file, flags = [] }) => ({ file, flags: [...flags, "-O1", "-g1", ...SANITIZE] })),
  };
  if (!isCurrent(addon)) await compileAddon(addon);
  return output;
}
