import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { defineBlock, packageFile } from "../../../core/index.ts";
import { scratch, start } from "../../support/cli.ts";
import { lacksVirtualRadio } from "../../virtual-radio/radios.ts";
import { BURSTS, both, extentsOf, LISTEN, listening, SEND, sending } from "../radio/graphs.ts";
import { incidentsOf, rig } from "./rig.ts";

/** Which of the five bursts of 0.1 s were heard, each whole and at its time. */
function heardIn(x: number[]): number[] {
  return extentsOf(x).map(([start, length]) => (length === 400 ? (start - 1000) / 4000 : Number.NaN));
}

const ECHO = both(sending(), listening());
const REPEATER = {
  blocks: { listen: LISTEN, hold: { type: "stream.delay", time: "10 ms" }, send: { ...SEND, continuous: true } },
  connect: ["listen -> hold -> send"],
};

describe.skipIf(await lacksVirtualRadio())("transmitting on a USRP", () => {
  test("sends sample n as sample n arrives, and ends every burst", async () => {
    const { air, run } = rig({ hears: { a: 1 }, uptime: 1.7e9 });
    const { samples, summary } = await run(ECHO);
    expect(heardIn(samples.listen)).toEqual([0, 1, 2, 3, 4]);
    expect(air.log("burst").map(({ ended }) => ended)).toEqual([1, 1, 1, 1, 1]);
    expect(Number.parseFloat(summary.figures.least_lead_a)).toBeGreaterThan(10);
  });

  test.each([
    ["late", "time_error", "time_errors", [0, 1, 3, 4]],
    ["sequence", "sequence_error", "sequence_errors", [0, 1, 3, 4]],
    ["underflow", "underflow", "underflows", [0, 1, 3, 4]],
    ["partial", "timeout", "timeouts", [0, 1, 2, 3, 4]],
  ])("reports what the device says of a burst (%s), and sends the others", async (fault, incident, figure, heard) => {
    const { run } = rig({ hears: { a: 1 }, faults: [[fault, 2]] });
    const { samples, events, summary } = await run(ECHO);
    expect([heardIn(samples.listen), incidentsOf(events)]).toEqual([heard, [incident]]);
    expect(summary.figures[figure]).toBe(1);
  });

  test("drops and counts a burst that would be late, before the device sees it", async () => {
    const { air, run } = rig({ hears: { a: 1 }, faults: [["stall", 0.03, 0.02]] });
    // The sum holds the bursts to the pace of the receiver, 10 ms ahead of it.
    const blocks = {
      ...REPEATER.blocks,
      mute: { type: "math.gain", gain: 0 },
      bursts: BURSTS,
      sum: { type: "math.add" },
      send: SEND,
    };
    const connect = ["listen -> hold -> mute -> sum.b", "bursts -> sum -> send"];
    const { samples, events, summary } = await run({ blocks, connect });
    expect(heardIn(samples.listen)).toEqual([0, 1, 3, 4]);
    expect(events).toMatchObject([{ radio: "a", incident: "late_burst", index: 9000 }]);
    expect(summary.figures.late_bursts).toBe(1);
    expect(air.log("transmit_error")).toEqual([]);
  });

  test("resumes a continuous signal after an underflow, at its time", async () => {
    const { air, run } = rig({ faults: [["stall", 0.03, 0.02]] });
    const { events } = await run(REPEATER, { duration: 0.2 });
    expect(incidentsOf(events)).toEqual(["underflow"]);
    const [zero] = air.log("receive").map(({ start }) => start);
    const spans = air.log("burst").map(({ start, end }) => [start, end].map((ns) => Math.round((ns - zero) / 1e6)));
    expect(spans.flat()).toEqual([0, 40, 140, 210]);
  });

  test("limits and counts samples past full scale", async () => {
    const { air, run } = rig();
    const { summary } = await run(sending({ amplitude: 3 }));
    expect(summary.figures.clipped_samples).toBe(2000);
    expect(summary.warnings.join()).toContain("full scale");
    for (const { peak } of air.log("burst")) expect(peak).toBeCloseTo(1, 5);
    expect((await rig().run(sending({ amplitude: 1, frequency: 1234 }))).summary.warnings).toEqual([]);
  });

  test.each([
    ["unplug", 0.05, "the virtual cable was pulled"],
    ["jam", 2, "it takes no samples"],
  ])("ends the run with a clear error when the device is lost (%s)", async (fault, at, reason) => {
    const { run } = rig({ faults: [[fault, at, 1e6]] }, { timeout: 0.5 });
    await expect(run(sending(), { duration: 100 })).rejects.toThrow(`lost the radio "a": ${reason}`);
  });

  /** The burst had its end flag, and nothing was left in the device when it was closed. */
  function expectSilenced(air): void {
    const [burst] = air.log("burst").slice(-1);
    expect(burst.ended).toBe(1);
    expect(air.log("transmit_stop")[0].now).toBeGreaterThanOrEqual(burst.end);
    expect(air.log().at(-1).event).toBe("close");
  }

  const ENDLESS = both(sending({}, { continuous: true }), listening());

  test("stops when another block fails", async () => {
    const { air, run } = rig();
    const create = (_, { inputs }) => ({ process: () => expect(inputs.in.index, "it broke").toBeLessThan(1000) });
    const fragile = defineBlock({ type: "test.fragile", summary: "Fails.", inputs: { in: "complex" }, create });
    const graph = { ...ENDLESS, blocks: { ...ENDLESS.blocks, drop: { type: "test.fragile" } } };
    await expect(run(graph, { blocks: [fragile], duration: 100 })).rejects.toThrow("it broke");
    expectSilenced(air);
  });

  const graphFile = () => join(scratch({ "graph.yaml": JSON.stringify({ iqflow: 1, ...ENDLESS }) }), "graph.yaml");

  test.each(["SIGINT", "SIGTERM"])("stops on %s", async (signal) => {
    const { air, radios } = rig();
    const { child, outcome } = start(["run", graphFile(), "--radios", radios, "--json"]);
    onTestFinished(() => void child.kill("SIGKILL"));
    await vi.waitUntil(() => air.now() > air.log("receive")[0]?.start, { timeout: 100_000 });
    child.kill(signal);
    const { status, stdout } = await outcome;
    expect([status, JSON.parse(stdout).status, JSON.parse(stdout).warnings]).toEqual([0, "stopped", []]);
    expectSilenced(air);
  });

  test.each([
    ["process.exit(3)", 3],
    ["setImmediate(() => undefined.broken)", 1],
  ])("stops when a program ends by %s", (exit, expected) => {
    const { air, radios } = rig();
    const program = `
      const { loadGraph, runGraph } = await import(process.argv[1]);
      runGraph(await loadGraph(process.argv[2], { radios: process.argv[3] })).tap("listen").subscribe(() => ${exit});`;
    const args = ["--input-type=module", "-e", program, packageFile("dist", "index.js"), graphFile(), radios];
    expect(spawnSync(process.execPath, args, { timeout: 100_000 }).status).toBe(expected);
    expectSilenced(air);
  });
});
