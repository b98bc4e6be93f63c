/** The shipped links and receivers. Their sweeps have the full figures. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { listTypes } from "../../core/graph/index.ts";
import { loadRegistry, packageFile } from "../../core/index.ts";
import { EMPHASES, framesOfAtest, writeRamp } from "../support/afsk.ts";
import { scratch } from "../support/cli.ts";
import { chained, play } from "../support/graphs.ts";
import { lacksProgram } from "../support/needs.ts";
import { meanPower } from "../support/reference.ts";
import { amplitudeAt, tone } from "../support/signals.ts";

const run = (name, set, options = {}) => play(packageFile("flowgraphs", `${name}.yaml`), { set, ...options });
const berOf = async (...args) => (await run(...args)).summary.figures.ber;

test("16-QAM is at 1e-4 half a decibel above theory's 12.2 dB", async () => {
  expect(await berOf("qam-link", { ebn0: "12.7 dB" }, { duration: 8 })).toBeLessThan(1e-4);
});

test("QPSK through an echo of 0.6 is at 1e-3 within 3 dB of theory's 6.8 dB", async () => {
  expect(
    await berOf("qam-link", { constellation: "qpsk", bits: 2, echo: 0.6, ebn0: "9.8 dB" }, { duration: 2 }),
  ).toBeLessThan(1e-3);
});

test("16-QAM holds its lock through that echo", async () => {
  expect(await berOf("qam-link", { echo: 0.6, ebn0: "17 dB" }, { duration: 2 })).toBeLessThan(1e-4);
});

test("the convolutional code is below 1e-5 at 4.6 dB", async () => {
  expect(await berOf("coded-link", {}, { duration: 20 })).toBeLessThan(1e-5);
});

test.each([1, 2, 3])("OFDM delivers every packet between two B200s (seed %i)", async (seed) => {
  expect(
    (await run("ofdm-link", { packets: 20 }, { seed })).events.filter(({ probe }) => probe === "packet"),
  ).toHaveLength(20);
});

describe.skipIf(lacksProgram("gen_packets"))("on direwolf's noise ramp", () => {
  test.each(Object.keys(EMPHASES))("afsk.yaml finds as many frames as atest in %s audio", async (emphasis) => {
    const input = join(scratch(), "ramp.wav");
    writeRamp(input, 50, 22050, emphasis);
    const theirs = framesOfAtest(input);
    const frames = (await run("afsk", { input })).events.map(({ hex }) => Buffer.from(hex, "hex").toString("latin1"));
    expect(theirs).toBeGreaterThan(15);
    expect(new Set(frames).size).toBe(frames.length);
    expect(frames.filter((text) => /quick brown fox/.test(text)).length).toBeGreaterThanOrEqual(theirs);
  });
});

const sine = (hertz, amplitude = 0.5) =>
  Float32Array.from({ length: 9600 }, (_, n) => amplitude * Math.sin((2 * Math.PI * hertz * n) / 48e3));
const AUDIO = { rate: 48e3, chunk: 4096 };
const heard = (y, hertz) => amplitudeAt(y.slice(4800, 9600), hertz / 48e3);

test.each([false, true])(
  "SSB, lower %s, is one line, and the other sideband's receiver is deaf to it",
  async (lower) => {
    const sent = (await chained([sine(1000)], "real", [{ type: "ssb.modulator", lower }], AUDIO)).y;
    const atZero = (
      await chained(
        [sent],
        "complex",
        [
          { type: "phase.rotator", frequency: lower ? 1000 : -1000 },
          { type: "filter.moving_average", samples: 480 },
        ],
        AUDIO,
      )
    ).y;
    expect(Math.sqrt(meanPower(atZero.slice(9600)))).toBeCloseTo(0.5, 2);
    const receive = async (side) =>
      heard((await chained([sent], "complex", [{ type: "ssb.demodulator", lower: side }], AUDIO)).y, 1000);
    expect(await receive(lower)).toBeCloseTo(0.5, 2);
    expect(await receive(!lower)).toBeLessThan(0.5 * 10 ** (-53 / 20));
  },
);

test("narrow FM has Bessel's null of the carrier, and its receiver gives the tone back", async () => {
  const sent = (
    await chained(
      [sine(1000, 2.405 / 5)],
      "real",
      [
        { type: "nbfm.transmitter", tau: 0 },
        { type: "filter.moving_average", samples: 480 },
      ],
      AUDIO,
    )
  ).y;
  expect(Math.sqrt(meanPower(sent.slice(9600)))).toBeLessThan(0.01);
  const { y } = await chained(
    [sine(1000)],
    "real",
    [{ type: "nbfm.transmitter", rate: "192 kHz" }, { type: "nbfm.receiver" }],
    AUDIO,
  );
  expect(heard(y, 1000)).toBeCloseTo(0.5, 1);
});

test("broadcast FM of the standard's formula comes apart into left and right, and without a pilot is mono", async () => {
  const receive = async (pilot) => {
    const x = tone(192000, 0);
    // The integral of each line of the multiplex, for a left channel of 0.8·cos(2π·1 kHz·t).
    const lines = [
      [1e3, 0.36, Math.sin],
      ...(pilot
        ? [
            [37e3, -0.18, Math.cos],
            [39e3, -0.18, Math.cos],
            [19e3, -0.1, Math.cos],
          ]
        : []),
    ];
    for (let n = 0; n < 192000; n++) {
      const phase = lines.reduce(
        (sum, [hertz, size, wave]) => sum + ((75e3 * size) / hertz) * wave((2 * Math.PI * hertz * n) / 960e3),
        0,
      );
      x.set([Math.cos(phase), Math.sin(phase)], 2 * n);
    }
    const { y } = await chained([x], "complex", [{ type: "wbfm.receiver" }], {
      rate: 960e3,
      ports: ["left", "right"],
      chunk: 4096,
    });
    return [heard(y, 1000), heard(y.slice(y.length / 2), 1000)];
  };
  const deemphasised = 1 / Math.hypot(1, 2 * Math.PI * 1e3 * 75e-6);
  const [[left, right], mono] = [await receive(true), await receive(false)];
  expect(left).toBeCloseTo(0.72 * deemphasised, 2);
  expect(20 * Math.log10(left / right)).toBeGreaterThan(40);
  for (const side of mono) expect(side).toBeCloseTo(0.36 * deemphasised, 2);
});

test("every built-in subgraph describes itself, its parameters and its ports", async () => {
  const subgraphs = listTypes(await loadRegistry()).filter(({ file }) => file);
  expect(subgraphs.length).toBeGreaterThan(10);
  for (const { type, summary, params, inputs, outputs } of subgraphs) {
    const texts = [
      summary,
      ...Object.values(params).map(({ description }) => description),
      ...Object.values({ ...inputs, ...outputs }),
    ];
    expect(
      texts.filter((text) => text.length < 3),
      type,
    ).toEqual([]);
  }
});

test.each([100, 190])("training settles 16-QAM's phase from %i degrees", async (degrees) => {
  const { figures, warnings } = (await run("examples/trained-qam", { phase: `${degrees} deg` }, { duration: 0.3 }))
    .summary;
  expect([figures.ber, warnings]).toEqual([0, []]);
});

test("the FLL brings 64-QAM from half a symbol rate away, and then does no harm", async () => {
  const graph = {
    extends: packageFile("flowgraphs", "qam-link.yaml"),
    params: { constellation: "64qam", bits: 6, ebn0: "25 dB", offset: "50%" },
    blocks: { centre: { type: "sync.fll" } },
    connect: ["channel -> centre -> demodulate"],
  };
  expect((await play(graph, { duration: 2 })).summary.figures.ber).toBe(0);
});

test("16-APSK does not stay at a phase that fits only its outer ring", async () => {
  const ring = (count, radius) =>
    Array.from({ length: count }, (_, k) =>
      [Math.cos, Math.sin].map((part) => radius * part((Math.PI * (2 * k + 1)) / count)),
    );
  const graph = {
    extends: packageFile("flowgraphs", "qam-link.yaml"),
    params: { constellation: [...ring(4, 0.42), ...ring(12, 1.13)], ebn0: "25 dB", offset: "0%" },
    blocks: { channel: { taps: ["0.866+0.5j"] } },
  };
  expect((await play(graph, { duration: 0.4 })).summary.figures.ber).toBe(0);
});

test("8-PSK needs no other setting", async () => {
  expect(await berOf("qam-link", { constellation: "8psk", bits: 3, ebn0: "16 dB" }, { duration: 0.4 })).toBe(0);
});

test.skipIf(lacksProgram("gen_packets"))("afsk.yaml reads HF packet from a stereo file", async () => {
  const input = join(scratch(), "hf.wav");
  execFileSync("gen_packets", ["-B", "300", "-2", "-o", input]);
  expect((await run("afsk", { input, baud: 300, mark: 1600, space: 1800 })).events).toHaveLength(4);
});
