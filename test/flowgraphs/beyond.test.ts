/** The options that go past the paper, each beside the paper's algorithm on the same seeds. */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { iqflow, scratch } from "../support/cli.ts";
import { mean } from "../support/signals.ts";
import { converged, flowgraph, runs, steady } from "../support/testbed.ts";

const between = (results, from: number, to: number, field = "coherence"): number =>
  mean(results.flatMap(({ cycles }) => cycles.slice(from, to).map((cycle) => cycle[field])));

test("drift feed-forward holds 4 relays together at Td, Tc = 50, 200 ms", async () => {
  const options = { graph: "beyond/drift.yaml", seeds: 2, cycles: 200 };
  expect(steady(await runs({ cycle: 0.2 }, options))).toBeGreaterThan(0.93);
  expect(steady(await runs({ cycle: 0.2, compensate: false }, options))).toBeLessThan(0.7);
});

describe("the adaptive controller", () => {
  const algorithm = "adaptive";

  test("passes 0.9 within 24 cycles, holds 0.988, and recovers from a jump", async () => {
    const results = await runs({ jump_at: "7.5 s" }, { graph: "beyond/adaptive.yaml", seeds: 8, cycles: 230 });
    expect(converged(results)).toBeLessThanOrEqual(24);
    expect(between(results, 90, 145)).toBeGreaterThan(0.988);
    expect(between(results, 149, 152)).toBeLessThan(0.6);
    expect(between(results, 215, 230)).toBeGreaterThan(0.95);
  });

  test("holds 32 relays at 0.95", async () => {
    expect(steady(await runs({ algorithm, relays: 32, neighbours: 0 }, { cycles: 1000 }))).toBeGreaterThan(0.95);
  });

  test("takes in relays that join", async () => {
    const [{ cycles, figures }] = await runs({ algorithm, stagger: "2 s" }, { cycles: 400 });
    expect([cycles[20].senders, cycles[200].senders]).toEqual([1, 4]);
    expect(figures.coherence).toBeGreaterThan(0.988);
  });

  test("is no worse than the paper's with a tenth of the feedback lost", async () => {
    const lossy = async (set) => steady(await runs({ loss: 0.1, ...set }, { seeds: 2 }));
    expect(await lossy({ algorithm })).toBeGreaterThan(await lossy({}));
  });
});

test("a user's own controller takes over", async () => {
  const plugin = `
    import { defineBlock, integer, message, number } from "iqflow";
    export default defineBlock({
      type: "still.controller",
      summary: "Never moves.",
      inputs: { feedback: message({ bit: integer() }) },
      outputs: { phase: message({ phase: number() }) },
      create(_, { outputs: { phase } }) {
        let verdicts = 0;
        return {
          on: { feedback: (_, time) => phase.emit({ phase: 0 * verdicts++ }, time) },
          summary: () => ({ verdicts }),
        };
      },
    });`;
  const flags = ["--plugin", join(scratch({ "still.ts": plugin }), "still.ts"), "--set", "algorithm=still"];
  const { stdout } = await iqflow(["run", flowgraph("testbed.yaml"), ...flags, "--duration", "1s", "--json"]);
  expect(JSON.parse(stdout).figures.verdicts).toBe(4 * 19);
});

test("sub-band phases reach 85% of the ideal on 3-tap channels, and a single phase does not", async () => {
  const options = { graph: "beyond/wideband.yaml", seeds: 3 };
  const [single, split] = [await runs({ subbands: 1 }, options), await runs({}, options)];
  // The ideal is taken without the relays' filters, so that their dips count against them.
  const ideal = between(single, 100, 200, "ideal");
  expect(between(split, 100, 200, "amplitude") / ideal).toBeGreaterThan(0.85);
  expect(between(single, 100, 200, "amplitude") / ideal).toBeLessThan(0.85);
});

test("forwarding on another carrier fails, until the relays synchronise", async () => {
  const options = { graph: "beyond/frequency-division.yaml", seeds: 2 };
  expect(steady(await runs({ synchronise: false }, options))).toBeLessThan(0.6);
  expect(steady(await runs({}, options))).toBeGreaterThan(0.9);
});

test("motion costs coherence, and the adaptive controller less of it", async () => {
  const at = async (speed: string, algorithm: string) =>
    steady(await runs({ speed, algorithm }, { graph: "beyond/mobility.yaml", seeds: 2 }));
  const [still, paper, adaptive] = [
    await at("0 m/s", "paper"),
    await at("4 cm/s", "paper"),
    await at("4 cm/s", "adaptive"),
  ];
  expect(still).toBeGreaterThan(0.97);
  expect(paper).toBeLessThan(0.9);
  expect(adaptive).toBeGreaterThan(paper + 0.05);
});

test.each(["drift", "wideband", "frequency-division", "mobility"])("%s is the same at any chunk size", async (name) => {
  const set = { relays: 2, ...(name === "drift" && { delay: 0.01, cycle: 0.05 }) };
  const play = async (chunk: number) => (await runs(set, { graph: `beyond/${name}.yaml`, cycles: 6, chunk }))[0];
  const small = await play(61);
  expect(small.cycles.length).toBeGreaterThan(3);
  expect(small).toEqual(await play(4096));
});
