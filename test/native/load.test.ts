/** A plugin's own C++, compiled on first use. */
import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../core/index.ts";
import { iqflow, scratch } from "../support/cli.ts";

test("is compiled once, when first run and not when checked, and again when it changes", async () => {
  const cwd = scratch();
  cpSync(packageFile("flowgraphs/plugins/amplifier"), cwd, { recursive: true });
  const env = { ...process.env, IQFLOW_CACHE: join(cwd, "cache"), CXX: "no-such-compiler" };
  const run = () => iqflow(["run", "amplifier.yaml", "--duration", "1ms"], { cwd, env });

  expect((await iqflow(["check", "amplifier.yaml"], { cwd, env })).status).toBe(0);
  expect(await run()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/rapp.cc. No C\+\+ compiler.*Install/),
  });
  const tested = await iqflow(["test"], { cwd, env: { ...env, CXX: process.env.CXX } });
  expect(tested).toMatchObject({ status: 0, stdout: expect.stringContaining("pass 2") });
  expect(tested.stderr.match(/Compiling rapp.cc on first use/g)).toHaveLength(1);
  expect(await run()).toMatchObject({ status: 0, stderr: "" });
  appendFileSync(join(cwd, "rapp.cc"), "// changed\n");
  expect((await run()).status).toBe(1);
});
