import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Observable } from "rxjs";
import { expect, onTestFinished, test, vi } from "vitest";
import { iqflow, scratch } from "../../support/cli.ts";
import { call, monitored, POLL, poll, SCOPE, served, TESTBED } from "./support.ts";

const PATIENT = { timeout: 60_000 };

test("watching, pausing and reporting change no output byte", async () => {
  const cwd = scratch({
    "graph.yaml": `iqflow: 1
params: { out: x }
radios: ${JSON.stringify(join(TESTBED, "../radios/simulated.yaml"))}
blocks:
  bed: { graph: ${JSON.stringify(TESTBED)}, relays: 2 }
  ear: { type: uhd.source, radio: receiver, frequency: 908 MHz, rate: 200 kHz }
  file: { type: file.sink, path: $out.cf32 }
connect: [ear -> file]`,
  });
  const args = (name) => ["graph.yaml", "--duration", "1s", "--set", `out=${name}`, "--events", `${name}.jsonl`];
  expect((await iqflow(["run", ...args("alone")], { cwd })).status).toBe(0);

  const { url, outcome } = await monitored([...args("watched"), "--paused", "--report", "run.html"], { cwd });
  const wishes = {
    sweeps: [
      [{ streams: ["ear"], trigger: "burst" }, 0],
      [{ streams: ["bed/relay[0]/rotate", "ear"] }, 0],
    ],
    messages: [["bed/receiver/compare", 0]],
  };
  let [news, complete] = [await poll(url, wishes), false];
  for (let i = 0; news.status !== "finished"; i++) {
    await call(url, "pace", { paused: i % 3 === 2, pace: i % 2 ? 0.5 : 2 });
    await sleep(20);
    news = await poll(url, wishes);
    complete ||= [...news.sweeps, ...news.messages].every(Boolean);
  }
  expect([complete, (await outcome).status]).toEqual([true, 0]);
  for (const kind of ["cf32", "jsonl"]) {
    const [alone, watched] = ["alone", "watched"].map((name) => readFileSync(join(cwd, `${name}.${kind}`)));
    expect(alone.length).toBeGreaterThan(1000);
    expect(watched.equals(alone)).toBe(true);
  }
});

test("a run is held to real time, stands still while paused, and can be freed", async () => {
  const began = performance.now();
  const { url, run } = await served(SCOPE, { duration: 20 });
  await expect.poll(async () => (await poll(url)).time, PATIENT).toBeGreaterThan(0.2);
  await call(url, "pace", { paused: true });
  const samples = () => run.stats()[0].samples;
  const held = samples();
  expect(held / 1e6).toBeLessThanOrEqual((performance.now() - began) / 1000);
  await sleep(200);
  expect(samples()).toBeLessThanOrEqual(held + 1);
  await call(url, "pace", { paused: false, pace: null });
  expect(await poll(url)).toMatchObject({ paused: false, pace: null });
  await expect.poll(samples, PATIENT).toBeGreaterThan(held + 1e5);
});

test("a run on radios keeps their pace, and one that only opens files does not", async () => {
  for (const clocked of [true, false]) {
    const plugins = [{ name: "device", bind: () => ({ clocked, open: async () => {} }) }];
    const { url, run } = await served(SCOPE, { plugins });
    expect((await poll(url)).pace).toBe(clocked ? null : 1);
    expect((await call(url, "pace", { paused: true })).status).toBe(clocked ? 400 : 200);
    await run.stop();
  }
});

test("a browser that stops reading holds nothing up, and once it is gone nothing is tapped", async () => {
  const { url, run } = await served(SCOPE);
  const tap = run.tap.bind(run);
  let taps = 0;
  vi.spyOn(run, "tap").mockImplementation(
    (name) =>
      new Observable((subscriber) => {
        taps++;
        return tap(name)
          .subscribe(subscriber)
          .add(() => taps--);
      }),
  );
  const long = [{ streams: ["tone", "channel", "lowpass"], span: 0.25 }, 0];
  const never = [{ streams: ["tone"], trigger: "burst", level: 9 }, 0];
  await expect.poll(async () => (await poll(url, { sweeps: [long] })).sweeps[0], PATIENT).toBeTruthy();

  const { port, host } = new URL(url);
  const body = JSON.stringify({ ...POLL, sweeps: [long, never] });
  const ask = `POST /api/poll HTTP/1.1\r\nHost: ${host}\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const stalled = connect(Number(port), "127.0.0.1").on("error", () => {});
  onTestFinished(() => stalled.destroy());
  stalled.write(ask);
  await once(stalled, "readable");
  expect(taps).toBeGreaterThan(0);
  const before = run.stats()[0].samples;
  await expect.poll(() => run.stats()[0].samples, PATIENT).toBeGreaterThan(before + 3e5);
  await expect.poll(() => taps, PATIENT).toBe(0);

  // Asking again and again without reading would queue an answer each time.
  const eager = connect(Number(port), "127.0.0.1").on("error", () => {});
  eager.write(ask.repeat(20));
  let received = 0;
  eager.on("data", ({ length }) => (received += length));
  await new Promise((resolve) => eager.on("close", resolve));
  expect(received).toBeLessThan(2 * 3 * 250_000 * 8);
  expect((await poll(url)).status).toBe("running");
});

test("each block's load is measured while a page is open", async () => {
  const blocks = {
    noise: { type: "noise.source", rate: "1 MHz" },
    filter: { type: "filter.iir", feedforward: new Array(64).fill(0.01), feedback: [1] },
    end: { type: "null.sink" },
  };
  const { url } = await served({ blocks, connect: ["noise -> filter -> end"] }, { speed: Number.POSITIVE_INFINITY });
  const heaviest = async () => {
    const { loads } = await poll(url);
    const shares = [...new Float32Array(Uint8Array.from(Buffer.from(loads?.shares ?? "", "base64")).buffer)];
    return shares.indexOf(Math.max(1e-9, ...shares));
  };
  await expect.poll(heaviest, PATIENT).toBe(1);
});
