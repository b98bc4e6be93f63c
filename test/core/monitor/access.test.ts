import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { accessFor, refusal } from "../../../core/monitor/live/access.ts";
import { iqflow, scratch } from "../../support/cli.ts";
import { call, monitored, POLL, poll, SCOPE, served, TESTBED } from "./support.ts";

const RETUNE = { name: "tone.frequency", value: "1 kHz" };

test("only the monitor's own page, under its own name, may retune a block", async () => {
  const { url, run } = await served(SCOPE);
  const { origin, port } = new URL(url);
  expect(origin).toBe(`http://127.0.0.1:${port}`);
  for (const headers of [
    { Origin: "http://other.example" },
    { Origin: "null" },
    { Origin: "http://127.0.0.1:1" },
    { "Sec-Fetch-Site": "cross-site" },
    { "Sec-Fetch-Site": "same-site" },
    { Host: `other.example:${port}`, Origin: `http://other.example:${port}` },
    { Host: `127.0.0.1.other.example:${port}` },
    { Host: `localhost@other.example:${port}` },
    { "Content-Type": "text/plain" },
  ]) {
    expect((await call(url, "set", RETUNE, headers)).status, JSON.stringify(headers)).toBe(403);
  }
  expect((await call(url, "", {}, { Host: "other.example" })).status).toBe(403);
  expect((await call(url, "", {}, { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe" })).status).toBe(403);
  await expect.poll(async () => (await poll(url)).status).toBe("running");
  expect(run.paramsOf("tone").frequency).toBe(12_500);

  expect((await call(url, "set", RETUNE, { Origin: origin, "Sec-Fetch-Site": "same-origin" })).status).toBe(200);
  expect(run.paramsOf("tone").frequency).toBe(1000);
  // Through an SSH tunnel the port differs.
  expect((await call(url, "describe", {}, { Host: "localhost:9000", Origin: "http://localhost:9000" })).status).toBe(
    200,
  );
});

test("beyond loopback there is always a token, and other names are still refused", () => {
  for (const host of [undefined, "127.0.0.1", "localhost", "::1"]) expect(accessFor(host).token).toBeUndefined();
  for (const host of ["0.0.0.0", "::", "192.0.2.7", "127.example"])
    expect(accessFor(host).token).toMatch(/^[\w-]{24}$/);
  expect(() => accessFor("")).toThrow("empty");
  expect(() => accessFor("0.0.0.0", "short")).toThrow("at least 16");
  const access = accessFor("0.0.0.0");
  expect(access.token).not.toBe(accessFor("0.0.0.0").token);
  const get = (host, url) => refusal({ method: "GET", headers: { host }, url }, access);
  expect(get("192.0.2.7:8642", `/?token=${access.token}`)).toBeUndefined();
  expect(get("192.0.2.7:8642", "/")).toMatch("token");
  expect(get("localhost:8642", "/")).toMatch("token");
  expect(get("other.example:8642", `/?token=${access.token}`)).toMatch("own address");
});

test("with a token, the page and every request need it", async () => {
  const { url } = await monitored([SCOPE], { env: { ...process.env, IQFLOW_MONITOR_TOKEN: "a long & secret token" } });
  const bare = url.split("?")[0];
  for (const kind of ["", "describe"]) {
    expect((await call(bare, kind)).status).toBe(403);
    expect((await call(`${url}x`, kind)).status).toBe(403);
    expect((await call(url, kind)).status).toBe(200);
  }
});

test("a bad request gets its reason, and the run goes on", async () => {
  const { url } = await served(TESTBED);
  await expect.poll(async () => (await poll(url)).status, { timeout: 30_000 }).toBe("running");
  for (const [kind, body, reason] of [
    ["poll", "{", "JSON"],
    ["poll", {}, "required"],
    ["erase", {}, "no request"],
    ["pace", { pace: -1 }, "pace"],
    ["poll", { ...POLL, sweeps: [[{ streams: ["nowhere"] }, 0]] }, "not a stream"],
    ["poll", { ...POLL, messages: [["receiver/listen", 0]] }, "no such message output"],
    ["set", { name: "relay[0]/send.frequency", value: "1 GHz" }, "cannot change while the graph runs"],
    ["set", { name: "relay[0]/amplify.gain", value: "3 ms" }, "is a time"],
    ["set", { name: "relays", value: 9 }, "No panel"],
    ["set", { name: "perturbation", value: "./other.yaml" }, "not a number"],
  ]) {
    expect(await call(url, kind, body)).toEqual({ status: 400, text: expect.stringContaining(reason) });
  }
  expect(await poll(url)).toMatchObject({ status: "running", revision: 0 });
});

test("a port in use is a clear error, before any file is touched", async () => {
  const { port } = new URL((await served(SCOPE, { paused: true })).url);
  const events = join(scratch(), "events.jsonl");
  const { status, stderr } = await iqflow(["run", SCOPE, "--monitor", "--monitor-port", port, "--events", events]);
  expect(stderr).toContain(`127.0.0.1 port ${port}: the port is in use`);
  expect(stderr).toContain("--monitor-port");
  expect([status, existsSync(events)]).toEqual([2, false]);
});
