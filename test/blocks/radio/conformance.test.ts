/** What a flowgraph may count on, whichever back end its radios are on. */
import { describe, expect, test } from "vitest";
import { loadGraph, runGraph } from "../../../core/index.ts";
import { scratch } from "../../support/cli.ts";
import { play } from "../../support/graphs.ts";
import { lacksVirtualRadio, VirtualAir } from "../../virtual-radio/radios.ts";
import {
  both,
  CARRIER,
  DROP,
  extentsOf,
  LISTEN,
  listening,
  RATE,
  radiosFile,
  runsOf,
  SEND,
  sending,
} from "./graphs.ts";

/** For each radio, its carrier's offset in Hz and the gain from each radio it hears. */
type World = Record<string, { offset?: number; hears?: Record<string, number> }>;

const each = (world: World, entry) =>
  Object.fromEntries(Object.entries(world).map(([name, radio]) => [name, entry(name, radio)]));

function simulated(world: World): string {
  const radios = each(world, (_, { offset = 0 }) => ({
    backend: "simulated",
    noise: 0,
    oscillator: { offset, q1_squared: 0, q2_squared: 0 },
  }));
  const links = Object.entries(world).flatMap(([to, { hears = {} }]) =>
    Object.entries(hears).map(([from, gain]) => ({ from, to, gain })),
  );
  return radiosFile(radios, { links });
}

function usrp(world: World): string {
  const air = new VirtualAir(scratch());
  return radiosFile(
    each(world, (name, { offset = 0, hears }) => ({
      backend: "usrp",
      args: air.args(name, { ppm: (offset / CARRIER) * 1e6, hears, uptime: name.charCodeAt(0) }),
      timeout: 60,
      rx_lo_offset: "1 MHz",
      tx_lo_offset: "-2 MHz",
    })),
  );
}

const lacking = await lacksVirtualRadio();
const PAIR: World = { a: {}, b: { hears: { a: 0.2 } } };
const LINK = both(sending(), listening({ radio: "b" }));
const wrapped = (angle: number) => Math.atan2(Math.sin(angle), Math.cos(angle));

/** Radios do not share a time zero, so only what follows the first burst's start is promised. */
function sinceFirst(x: number[], count: number) {
  const extents = extentsOf(x).slice(0, count);
  return extents.map(([start, length]) => [start - extents[0][0], length]);
}

describe.each([
  ["simulated", simulated],
  ["usrp", usrp],
])("the %s back end", (name, radiosOf) => {
  const it = test.skipIf(name === "usrp" && lacking);
  const run = (graph, world: World, options = {}) =>
    play(graph, { radios: radiosOf(world), duration: 0.1, taps: ["listen"], ...options });

  it("gives every sample of the duration, at the rate asked for, without incident", async () => {
    const { samples, tags, events, summary, chunks } = await run(listening(), { a: {} });
    expect(samples.listen.length / 2).toBe(20000);
    expect(chunks.listen[0].rate).toBe(RATE);
    expect([tags.listen, events, summary.warnings]).toEqual([[], [], []]);
  });

  it.each([4096, 37])("sends what lies between the tags, to the sample (chunk %i)", async (chunk) => {
    const { samples, events } = await run(LINK, PAIR, { chunk });
    expect(sinceFirst(samples.listen, 4)).toEqual([0, 4000, 8000, 12000].map((start) => [start, 400]));
    for (const { level } of runsOf(samples.listen)) expect(level).toBeCloseTo(0.1, 5);
    expect(events).toEqual([]);
  });

  it("keeps its carrier running between bursts, off by the oscillators' difference", async () => {
    const { samples } = await run(LINK, { a: { offset: 1210 }, b: { offset: -500, hears: { a: 0.2 } } });
    const phases = runsOf(samples.listen).map(({ phase }) => phase);
    expect(phases.length).toBeGreaterThanOrEqual(4);
    for (const [i, phase] of phases.slice(1).entries()) {
      expect(wrapped(phase - phases[i] - 2 * Math.PI * 1710 * 0.02)).toBeCloseTo(0, 2);
    }
  });

  it("forwards exactly a delay later, and a relay's own offset cancels", async () => {
    const relay = {
      blocks: {
        hear: { ...LISTEN, radio: "r" },
        hold: { type: "stream.delay", time: "10 ms" },
        forward: { ...SEND, radio: "r", continuous: true },
      },
      connect: ["hear -> hold -> forward"],
    };
    const world = { a: {}, r: { offset: 3333, hears: { a: 1 } }, b: { hears: { a: 0.2, r: 0.4 } } };
    const { samples, events } = await run(both(LINK, relay), world);
    expect(sinceFirst(samples.listen, 8)).toEqual(Array.from({ length: 8 }, (_, k) => [2000 * k, 400]));
    const forwarded = runsOf(samples.listen).filter(({ level }) => level > 0.15);
    expect(forwarded.length).toBeGreaterThanOrEqual(4);
    for (const { phase } of forwarded) expect(wrapped(phase - forwarded[0].phase)).toBeCloseTo(0, 1);
    expect(events).toEqual([]);
  });

  it("listens on two carriers at once, each hearing only its own", async () => {
    const more = {
      blocks: { same: { ...LISTEN, radio: "b" }, other: { ...LISTEN, radio: "b", frequency: 928e6 }, x: DROP, y: DROP },
      connect: ["same -> x", "other -> y"],
    };
    const graph = both(sending({}, { frequency: 928e6 }), listening({ radio: "b" }), more);
    const { samples } = await run(graph, PAIR, { taps: ["listen", "same", "other"] });
    expect(sinceFirst(samples.other, 2)).toEqual([0, 4000].map((start) => [start, 400]));
    expect([extentsOf(samples.listen), extentsOf(samples.same)]).toEqual([[], []]);
    expect(samples.same.length).toBe(samples.other.length);
  });

  it("sends nothing while the sink is not enabled", async () => {
    const { samples } = await run(both(sending({}, { enabled: false }), listening({ radio: "b" })), PAIR);
    expect(extentsOf(samples.listen)).toEqual([]);
  });

  it("sends all of a stream that ends in mid-burst", async () => {
    const { blocks } = LINK;
    const head = { type: "stream.head", samples: 5100 };
    const graph = { blocks: { ...blocks, head }, connect: ["bursts -> head -> send", "listen -> drop"] };
    const { samples, events } = await run(graph, PAIR);
    expect(sinceFirst(samples.listen, 3).flat()).toEqual([0, 400, 4000, 100]);
    expect(events).toEqual([]);
  });

  it("stops when told, and can be run again", async () => {
    const graph = await loadGraph(LINK, { radios: radiosOf(PAIR) });
    for (const _ of [1, 2]) {
      const running = runGraph(graph);
      running.tap("listen").subscribe(({ index }) => index > 8000 && running.stop());
      expect(await running.done).toMatchObject({ status: "stopped", warnings: [] });
    }
  });
});
