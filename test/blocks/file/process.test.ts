/** Pipes, signals and a full disk, with the built command. */
import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { describeRecording } from "../../../blocks/file/index.ts";
import { packageFile } from "../../../core/index.ts";
import { scratch, start } from "../../support/cli.ts";
import { gaussians } from "../../support/signals.ts";
import { copyGraph, read } from "./support.ts";

const ZEROS = { path: "/dev/zero", format: "cf32_le", rate: 1e6 };
const STDIN = { path: "-", format: "cf32_le", rate: 1e6 };
const NOISE = Buffer.from(Uint8Array.from(gaussians(3e6, 1, 1000)));
const eventually = (check) => vi.waitFor(check, { timeout: 60000, interval: 20 });

/** Runs a line of bash in `cwd`, where `run` runs a graph. */
function shell(cwd: string, line: string) {
  const script = `set -o pipefail; run() { "$NODE" "$CLI" run "$@"; }; ${line}`;
  const env = { ...process.env, NODE: process.execPath, CLI: packageFile("dist", "cli.js") };
  return spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8", timeout: 100000 });
}

function launch(...args: string[]) {
  const started = start(["run", ...args]);
  onTestFinished(() => void started.child.kill("SIGKILL"));
  return started;
}

test("stdin reaches a slow stdout whole, and the summary stays out of it", () => {
  const folder = scratch({ in: Buffer.concat([NOISE, Buffer.of(1)]) });
  copyGraph(folder, { ...STDIN, format: "ci16_le" }, { path: "-", format: "ci16_le" });
  const { status, stderr } = shell(folder, "cat in | run copy.yaml | dd bs=999 of=out status=none");
  expect([status, readFileSync(join(folder, "out")).equals(NOISE)]).toEqual([0, true]);
  expect(stderr).toMatch(/stdin: it is cut in mid-sample.*Finished/s);
});

test("WAV goes through a named pipe", async () => {
  const folder = scratch({ "in.cs16": NOISE });
  const sender = copyGraph(
    scratch(),
    { path: join(folder, "in.cs16"), rate: 8000 },
    { path: join(folder, "pipe.wav") },
  );
  copyGraph(folder, { path: "pipe.wav", rate: 8000 }, { path: "out.cs16" });
  const { status, stderr } = shell(folder, `mkfifo pipe.wav; run ${sender} & run copy.yaml && wait $!`);
  expect([status, stderr, readFileSync(join(folder, "out.cs16")).equals(NOISE)]).toEqual([0, "", true]);
});

test("a file on stdin is an input too", () => {
  const folder = scratch({ "a.cf32": "12345678" });
  copyGraph(folder, STDIN, { path: "a.cf32", overwrite: true });
  expect(shell(folder, "run copy.yaml < a.cf32").stderr).toMatch(/a.cf32 is an input of from/);
});

test("a closed pipe ends an endless run as a failure", () => {
  const folder = scratch();
  copyGraph(folder, ZEROS, { path: "-" });
  const { status, stderr } = shell(folder, "run copy.yaml | head -c 1000 > /dev/null");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/to: stdout: its reader closed the pipe/)]);
});

test("Ctrl-C ends a run whose stdout nobody reads", () => {
  const folder = scratch({ "in.cs16": NOISE });
  copyGraph(folder, { path: "in.cs16", rate: 1e6 }, { path: "-" });
  // The first write is more than a pipe holds, so the sink is stuck once one byte has come.
  const writer = '"$NODE" "$CLI" run copy.yaml --chunk 100000 > pipe &';
  const { status, stderr } = shell(folder, `mkfifo pipe; ${writer} exec 3< pipe; head -c 1 <&3; kill -INT $!; wait $!`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/its reader did not take the last samples/)]);
});

test.each([
  ["a.wav", "SIGKILL"],
  ["a.sigmf-meta", "SIGKILL"],
  ["a.sigmf-meta", "SIGTERM"],
])("%s is whole after %s, while stdin is silent", async (name, signal) => {
  const folder = scratch();
  const path = join(folder, name);
  const { child, outcome } = launch(copyGraph(folder, STDIN, { path, format: "cf32_le" }));
  const x = gaussians(2 * 777);
  child.stdin.write(Buffer.from(x.buffer));
  await eventually(() => expect(describeRecording(path)).toMatchObject({ length: 777, warnings: [] }));
  child.kill(signal);
  expect((await outcome).status).toBe(signal === "SIGTERM" ? 0 : null);
  expect(await read(path)).toMatchObject({ out: x, warnings: "" });
  expect(describeRecording(path).sha512 !== undefined).toBe(signal === "SIGTERM");
});

test.each(["a.cs16", "a.wav", "a.sigmf-data"])(
  "%s opens after the disk has filled, and the run fails",
  async (name) => {
    const folder = scratch({ "in.cs16": NOISE });
    // Three-byte numbers, where they are allowed, put the limit in mid-sample.
    copyGraph(folder, { path: "in.cs16", rate: 1e6 }, { path: name, format: name === "a.wav" ? "ci24_le" : "" });
    const { status, stderr } = shell(folder, "ulimit -f 1000; run copy.yaml");
    const { out, warnings } = await read(join(folder, name), { rate: 1e6 });
    expect([status, warnings]).toEqual([1, ""]);
    expect(stderr).toContain(`${name}: file too large. ${out.length / 2} samples were written.`);
    expect(statSync(join(folder, name)).size).toBeGreaterThan(1000 * 1024 - 8);
    expect(out.findIndex((x, i) => x * 32768 !== NOISE.readInt16LE(2 * i))).toBe(-1);
  },
);
