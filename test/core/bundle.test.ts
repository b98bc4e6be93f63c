/** The compiled code that the command keeps for its next start. */
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageVersion } from "../../core/index.ts";
import { iqflow, scratch } from "../support/cli.ts";

async function runWith(folder) {
  const outcome = await iqflow(["--version"], { env: { ...process.env, IQFLOW_CACHE: folder } });
  expect(outcome).toEqual({ status: 0, stdout: `${packageVersion()}\n`, stderr: "" });
}

test("it is written once, and again when it is cut short or is another build's", async () => {
  const folder = scratch();
  await runWith(folder);
  const file = join(folder, readdirSync(folder)[0]);
  const [whole, { ino }] = [readFileSync(file, "latin1"), statSync(file)];
  await runWith(folder);
  expect(statSync(file).ino).toBe(ino);
  for (const spoilt of [whole.slice(0, 5000), whole.replace(process.version, "v0")]) {
    writeFileSync(file, spoilt, "latin1");
    await runWith(folder);
    expect(statSync(file).size).toBeGreaterThan(whole.length / 2);
    expect(readFileSync(file, "latin1").split("\n", 1)).toEqual(whole.split("\n", 1));
  }
  expect(readdirSync(folder)).toHaveLength(1);
});

test("a cache that cannot be written changes nothing", async () => {
  await runWith(join(scratch({ file: "" }), "file", "cache"));
});
