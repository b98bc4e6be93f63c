/** Compiles the addon given as JSON, and prints why if it cannot. Of several processes, one compiles and the rest wait. */
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Addon, compileAddon, isCurrent } from "./compile.ts";

/** The lock only saves work: two builds at once are safe. */
const PATIENCE_MS = 180_000;

const addon: Addon = JSON.parse(process.argv[2]);
const lock = `${addon.output}.lock`;

function anotherCompiles(): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return false;
  } catch {
    try {
      return process.kill(Number(readFileSync(lock, "utf8")) || process.pid, 0);
    } catch {
      return false;
    }
  }
}

async function compileOnce(): Promise<void> {
  process.stderr.write(`Compiling ${process.argv[3]} on first use, into ${dirname(addon.output)}...\n`);
  try {
    while (!isCurrent(addon) && anotherCompiles() && performance.now() < PATIENCE_MS) await sleep(100);
    if (!isCurrent(addon)) await compileAddon(addon);
  } catch (error) {
    process.stdout.write((error as Error).message);
    process.exitCode = 1;
  } finally {
    rmSync(lock, { force: true });
  }
}

export default compileOnce();
