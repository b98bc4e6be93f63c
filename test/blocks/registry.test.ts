/** Properties of every built-in block, with the parameters of its example. */
import { describe, expect, test } from "vitest";
import { BURST_END, BURST_START, GAP, isMessage, loadRegistry, Random, requiredOf } from "../../core/index.ts";
import { runBlock } from "../../core/testing/index.ts";
import { gaussians, randomBits } from "../support/signals.ts";

const SAMPLES = 6000;
const { blocks } = await loadRegistry();

/** A family may offer `trials.ts` beside its tests: by type, a function from seed to a trial that suits the block. */
const offered = Object.assign(
  {},
  ...Object.values(import.meta.glob("./*/trials.ts", { eager: true, import: "default" })),
);

function samplesOf(type: string, seed: number) {
  if (type === "bit") return randomBits(SAMPLES, seed);
  if (type === "byte") return Uint8Array.from(gaussians(SAMPLES, seed, 1000));
  const width = type === "complex" ? 2 : 1;
  const inBurst = (n: number) => n % 3000 >= 1500 && n % 3000 < 2500;
  return gaussians(width * SAMPLES, seed, 0.01).map((x, i) => (inBurst(i / width) ? 30 * x : x));
}

function fieldOf({ type, minimum = 0 }, random: Random) {
  if (type === "number") return minimum + random.uniform();
  if (type === "integer") return minimum + (random.uint32() & 1);
  return type === "boolean" ? random.uniform() < 0.5 : "text";
}

function genericTrial(block, seed: number) {
  const random = Random.fromSeed(seed);
  const trial = { params: block.example, inputs: {}, tags: {}, messages: {} };
  for (const [port, spec] of Object.entries(block.inputs ?? {})) {
    if (isMessage(spec)) {
      const value = () => Object.fromEntries(requiredOf(spec.fields).map((f) => [f, fieldOf(spec.fields[f], random)]));
      trial.messages[port] = [1, 2, 3, 4, 5].map((k) => ({ time: k * 1e6 - (random.uint32() % 9e5), value: value() }));
    } else {
      trial.inputs[port] = samplesOf([spec].flat()[0], random.uint32());
      trial.tags[port] = [
        { index: 700, key: GAP, value: 40 },
        ...[1500, 4500].flatMap((index) => [
          { index, key: BURST_START, value: true },
          { index: index + 999, key: BURST_END, value: true },
        ]),
      ];
    }
  }
  return trial;
}

describe.each([...blocks.values()].map((block) => [block.type, block]))("%s", (type, block) => {
  test("is documented", () => {
    expect(block.summary).toMatch(/^[A-Z].*\.$/);
    for (const [name, { description }] of Object.entries(block.params ?? {})) expect(description, name).toBeTruthy();
  });

  test.each([1, 2])("gives the same bytes in chunks of 1, 61 and 4096 (seed %i)", async (seed) => {
    const results = [];
    for (const chunk of [1, 61, 4096]) {
      // A trial may run the block its own way, when it needs a file, a socket or a radio, and give what it observed.
      const { run = (trial) => runBlock(type, trial), ...special } = (await offered[type]?.(seed)) ?? {};
      const trial = { ...genericTrial(block, seed), duration: 0.02, seed, ...special, chunk };
      const { summary, outputs = {}, ...rest } = await run(trial);
      const bytes = Object.values(outputs).map((y) =>
        Buffer.from(y.buffer, y.byteOffset, y.byteLength).toString("hex"),
      );
      results.push({ ...rest, bytes, figures: summary?.figures });
      for (const port of Object.keys(block.outputs ?? {})) {
        const made = outputs[port] ?? rest.messages?.[port];
        if (made) expect(made.length, `the trial gets nothing from ${port}`).toBeGreaterThan(0);
      }
    }
    expect(results[0]).toEqual(results[2]);
    expect(results[1]).toEqual(results[2]);
  });
});
