/** The example graphs that are made of general blocks. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packageFile } from "../../core/index.ts";
import { iqflow, readEvents, scratch } from "../support/cli.ts";
import { play } from "../support/graphs.ts";
import { capture, lacksCaptures } from "../support/needs.ts";
import { gaussians, mean } from "../support/signals.ts";

const graph = (name) => packageFile("flowgraphs", `${name}.yaml`);

describe.skipIf(lacksCaptures())("the satellite recording", () => {
  const FRAME = /^a284aaa660626086a240404040e103f0.{332}e25aa5a5$/;

  test("gives its one frame", async () => {
    const events = join(scratch(), "events.jsonl");
    const { status } = await iqflow([
      "run",
      graph("ax25"),
      "--set",
      `input=${capture("us01.wav")}`,
      "--events",
      events,
    ]);
    expect(status).toBe(0);
    expect(readEvents(events)).toEqual([
      { time: expect.any(Number), probe: "frame", hex: expect.stringMatching(FRAME), length: 186 },
    ]);
  });

  test.each([
    ["inverted and 30 dB weaker", (x) => -x / 32],
    ["mistuned", (x) => x / 2 + 3000],
    ["with more noise", (x, noise) => x / 2 + 500 * noise],
  ])("gives it when %s", async (_, change) => {
    const wav = readFileSync(capture("us01.wav"));
    const start = wav.indexOf("data") + 8;
    gaussians((wav.length - start) >> 1).forEach(
      (noise, n) => void wav.writeInt16LE(Math.round(change(wav.readInt16LE(start + 2 * n), noise)), start + 2 * n),
    );
    const { events } = await play(graph("ax25"), { set: { input: join(scratch({ "a.wav": wav }), "a.wav") } });
    expect(events).toMatchObject([{ hex: expect.stringMatching(FRAME) }]);
  });
});

test.each([
  [9600, 44100],
  [4800, 48000],
])("AX.25 frames at %i Bd come through a sound card at %i Hz", async (baud, rate) => {
  const path = join(scratch(), "sent.wav");
  const hex = Buffer.from("Thirty bytes of a frame: ~~~~~").toString("hex");
  const blocks = {
    frames: { type: "message.strobe", period: "100 ms", messages: 5, fields: { hex } },
    framer: { type: "hdlc.framer", rate: baud, postamble: 8 },
    nrzi: { type: "nrzi.encoder" },
    scrambler: { type: "bit.scrambler" },
    levels: { type: "stream.convert", to: "real", offset: -0.5 },
    shape: { type: "filter.rrc", samples_per_symbol: 4, rolloff: 0.5, interpolate: true },
    card: { type: "resampler.arbitrary", rate },
    clock: { type: "channel.clock_drift", error: "300 ppm" },
    wav: { type: "file.sink", path },
  };
  await play({ blocks, connect: [Object.keys(blocks).join(" -> ")] });
  const { events } = await play(graph("ax25"), { set: { input: path, baud } });
  expect(events.map((event) => event.hex)).toEqual(new Array(5).fill(hex));
});

describe("the FM receiver", () => {
  /** The amplitude of the tone in the 48 kHz WAV file, and the RMS of all else. */
  async function receive(folder, frequency, set) {
    const output = join(folder, "audio.wav");
    await play(graph("fm-receiver"), { set: { ...set, output } });
    const wav = readFileSync(output);
    expect([wav.readUInt16LE(wav.indexOf("fmt ") + 10), wav.readUInt32LE(wav.indexOf("fmt ") + 12)]).toEqual([
      1, 48000,
    ]);
    const y = Array.from({ length: 1440 }, (_, n) => wav.readInt16LE(wav.length - 2880 + 2 * n) / 32768);
    const along = (wave) => 2 * mean(y.map((value, n) => value * wave((2 * Math.PI * frequency * n) / 48000)));
    const amplitude = Math.hypot(along(Math.cos), along(Math.sin));
    return { amplitude, rest: Math.sqrt(mean(y.map((value) => value ** 2)) - amplitude ** 2 / 2) };
  }

  test("picks one of two stations out of 8-bit samples, and removes its pilot", async () => {
    const station = (t, carrier, ...tones) =>
      2 * Math.PI * carrier * t +
      tones.reduce((sum, [hz, deviation]) => sum + (deviation / hz) * Math.sin(2 * Math.PI * hz * t), 0);
    const iq = Uint8Array.from({ length: 2 * 96000 }, (_, i) => {
      const [t, part] = [(i >> 1) / 2.4e6, i % 2 ? Math.sin : Math.cos];
      return 128 + 30 * part(station(t, -3e5, [2000, 60e3], [19e3, 7.5e3])) + 90 * part(station(t, -1e5, [700, 60e3]));
    });
    const folder = scratch({ "band.cu8": iq });
    const { amplitude, rest } = await receive(folder, 2000, {
      input: join(folder, "band.cu8"),
      rate: "2.4 MHz",
      offset: "-300 kHz",
    });
    expect(amplitude).toBeCloseTo((0.8 * (60 / 75)) / Math.hypot(1, 2 * Math.PI * 2000 * 75e-6), 2);
    expect(rest).toBeLessThan(amplitude / 1000);
  });

  test("gives back the transmitter's treble", async () => {
    const folder = scratch();
    const recording = join(folder, "fm.sigmf-meta");
    await play(graph("fm-transmitter"), { set: { tone: "8 kHz", output: recording }, duration: "40 ms" });
    expect((await receive(folder, 8000, { input: recording })).amplitude).toBeCloseTo(0.8 * 0.2, 2);
  });
});

test("each echo of the feedback loop is 6 dB below the last", async () => {
  const { events } = await play(graph("echo"));
  expect(events.length).toBe(10);
  for (const [k, { power }] of events.entries()) expect(power).toBeCloseTo(10 * Math.log10(0.5) - 6 * k, 4);
});

test("the packet link carries its text", async () => {
  const { events } = await play(graph("packet-link"), { set: { text: "héllo", snr: "6 dB" } });
  const packets = events.map(({ sequence, payload }) => [sequence, Buffer.from(payload).toString()]);
  expect(packets).toEqual([0, 1, 2, 3, 4].map((sequence) => [sequence, "héllo"]));
});
