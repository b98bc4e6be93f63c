/** No test reaches a real sound device: ALSA gets a file in place of one, and the other players are scripts. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Playout } from "../../../blocks/audio/playout.ts";
import { runBlock } from "../../../core/entry/testing.ts";
import { chained } from "../../support/graphs.ts";
import { lacksProgram } from "../../support/needs.ts";
import { amplitudeAt, gaussians } from "../../support/signals.ts";
import { floatsIn, programs } from "./support.ts";

const sound = gaussians(60000, 1, 0.1);
const playMono = (x, params, rate = 48e3) =>
  chained([x], "real", [{ type: "audio.sink", ...params }], { rate, ports: [], chunk: 4096 });

describe.skipIf(lacksProgram("aplay"))("through ALSA's programs", () => {
  test("a file is played to the bit on both sides, and what is recorded comes in by channel", async () => {
    const folder = programs({}, { said: new Uint8Array(sound.buffer) });
    const config = `pcm.fake { type file; slave.pcm { type null }; file "${folder}/heard"; format raw }
      pcm.microphone { type file; slave.pcm { type null }; file "/dev/null"; infile "${folder}/said"; format raw }`;
    writeFileSync(join(folder, "alsa.conf"), config);
    vi.stubEnv("ALSA_CONFIG_PATH", join(folder, "alsa.conf"));
    expect((await playMono(sound, { system: "alsa", device: "fake" })).summary.warnings).toEqual([]);
    expect(floatsIn(join(folder, "heard")).subarray(0, 120000)).toEqual(
      Float32Array.from({ length: 120000 }, (_, i) => sound[i >> 1]),
    );
    const { outputs } = await runBlock("audio.source", {
      params: { system: "alsa", device: "microphone" },
      duration: 0.1,
    });
    expect(outputs.right).toEqual(sound.subarray(0, 9600).filter((_, i) => i % 2));
    await expect(playMono(sound, { system: "alsa", device: "absent" })).rejects.toThrow(
      /cannot play sound: aplay ended: .*open error/,
    );
  });
});

test("slow sound is played at 48 kHz, at its pitch", async () => {
  const folder = programs({ pactl: "", pacat: 'echo "$@" | grep -q "rate=48000 --channels=2" && cat >"$HERE/heard"' });
  await playMono(
    Float32Array.from({ length: 2000 }, (_, n) => 0.5 * Math.sin((2 * Math.PI * 3 * n) / 8)),
    {},
    8e3,
  );
  const left = floatsIn(join(folder, "heard")).filter((_, i) => i % 2 === 0);
  expect(amplitudeAt(left.subarray(480, 10080), 3 / 48)).toBeCloseTo(0.5, 3);
  expect(amplitudeAt(left.subarray(480, 10080), 5 / 48)).toBeLessThan(1e-3);
});

test("a device that would run a command, a rate that is not sound, and clipping are told", async () => {
  await expect(playMono(sound, { device: "file:|ls" })).rejects.toThrow(/not the name of a sound device/);
  await expect(playMono(sound, {}, 1e6)).rejects.toThrow(/Put resampler.arbitrary before it/);
  programs({ aplay: "cat >/dev/null" });
  expect((await playMono([0, 2], { system: "alsa" })).summary.warnings.join()).toMatch(/clipped/);
});

/** A card whose clock is off by `error`, fed 1 kHz sound in chunks by another clock, which stalls once if told to. */
function simulate(error: number, seconds: number, stall = 0, frozen = 0) {
  const [rate, capacity] = [1000, 2160];
  let [held, starved, longest, due] = [0, 0, 0, 0];
  const write = ({ length }) => {
    const taken = Math.min(length, Math.floor(capacity - held));
    held += taken;
    return taken;
  };
  const playout = new Playout(rate, rate, 2, 0.5, { capacity: 1360, write });
  for (let now = 0.01; now < seconds; now += 0.01) {
    const played = 80 * (1 + error);
    if (now > 1 && held < played) starved++;
    if (!(now > 50 && now < 50 + frozen)) held = Math.max(held - played, 0);
    if (now > 50 && now < 50 + stall) due = now;
    for (; due < now && !playout.full; due += 0.085) playout.add([new Float32Array(85)], now);
    playout.pump(now);
    longest = Math.max(longest, playout.length);
  }
  return { starved, longest, gaps: playout.gaps, haste: playout.bridge.haste, length: playout.length };
}

test.each([-0.002, 0.0001, 0.002])(
  "a card that is %d off gets no gap in half an hour, and the delay stays",
  (error) => {
    const { starved, longest, gaps, haste } = simulate(error, 1800);
    expect([starved, gaps]).toEqual([0, 0]);
    expect(longest).toBeLessThan(0.5);
    expect(Math.abs(haste + error)).toBeLessThan(2e-4);
  },
);

test("a stall longer than the latency is one gap, which is counted", () => {
  expect(simulate(0, 100, 2).gaps).toBe(1);
});

test("after the player has stalled, the delay and the pitch are soon as they were", () => {
  const { gaps, length, haste } = simulate(0, 150, 0, 3);
  expect([gaps, length < 0.5, Math.abs(haste) < 0.002]).toEqual([1, true, true]);
});
