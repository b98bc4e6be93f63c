/** `iqflow doctor`: what this installation can do. */
import { messageOf, packageVersion } from "../../core/index.ts";
import {
  type Addon,
  buildAddons,
  instructionSet,
  isCurrent,
  kernelAddon,
  kernelSets,
  uhd,
  uhdAddon,
} from "../../native/index.ts";

export interface DoctorFlags {
  readonly rebuild?: boolean;
  readonly find?: string | true;
}

const REBUILD = 'Run "iqflow doctor --rebuild".';

function show(name: string, text: string): void {
  process.stdout.write(`${name.padEnd(9)}${text}\n`);
}

/** Shows what `describe` says of an addon, and whether it loads. */
function check(name: string, addon: Addon, describe: () => string): boolean {
  try {
    const text = describe();
    show(name, isCurrent(addon) ? text : `${text}; built from other sources or flags. ${REBUILD}`);
    return true;
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND";
    show(name, missing ? `not built. ${REBUILD}` : messageOf(error));
    return false;
  }
}

/** Only the kernels are needed, so the exit status is 1 only without them. */
export async function doctor({ rebuild, find }: DoctorFlags): Promise<void> {
  if (rebuild) await buildAddons(true);
  show("iqflow", packageVersion());
  show("node", `${process.versions.node} on ${process.platform} ${process.arch}`);
  const sets = (): string => `${instructionSet()}, of ${Object.keys(kernelSets()).join(", ")}`;
  if (!check("kernels", kernelAddon(), sets)) process.exitCode = 1;
  const hasUhd = check("UHD", uhdAddon(), () => uhd().version);
  if (!hasUhd && find !== undefined) process.exitCode = 1;
  if (!hasUhd) return;
  if (find === undefined) return show("devices", "not looked for. --find does, and broadcasts on the network.");
  const found = await uhd().find(find === true ? "" : find);
  // A device chooses its own name.
  for (const args of found) show("device", args.replace(/\p{Cc}/gu, "?"));
  if (found.length === 0) show("devices", "none found");
}
