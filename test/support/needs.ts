/** Tests that need something outside the checkout skip with a notice, but never when CI=true. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../core/index.ts";

/** Use as `describe.skipIf(lacks("GNU Radio", found))`. */
export function lacks(what: string, found: boolean): boolean {
  if (found) return false;
  if (process.env.CI === "true") throw new Error(`${what} is missing, and CI must run the tests that need it.`);
  process.stderr.write(`Skipping the tests that need ${what}.\n`);
  return true;
}

export function succeeds(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

export const capture = (name: string): string => join(packageFile("..", "shared", "captures"), name);
export const lacksCaptures = (): boolean => lacks("the recordings in ../shared/captures", existsSync(capture("")));

export const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";
export const lacksChromium = (): boolean => lacks("Chromium", existsSync(CHROMIUM));

export const PYTHON = "/usr/bin/python3";
export const lacksGnuRadio = (): boolean => lacks("GNU Radio", succeeds(PYTHON, "-c", "import gnuradio"));

export const lacksProgram = (name: string): boolean => lacks(name, succeeds("sh", "-c", 'command -v "$0"', name));
