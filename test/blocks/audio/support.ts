import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { scratch } from "../../support/cli.ts";

/** Puts shell scripts of these names first on the PATH, until the test ends. `$HERE` is their folder. */
export function programs(scripts: Record<string, string>, files = {}): string {
  const texts = Object.entries(scripts).map(([name, text]) => [name, `#!/bin/sh\nHERE=$(dirname "$0")\n${text}\n`]);
  const folder = scratch({ ...Object.fromEntries(texts), ...files });
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  vi.stubEnv("PATH", `${folder}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  return folder;
}

export const floatsIn = (file: string) => new Float32Array(new Uint8Array(readFileSync(file)).buffer);
