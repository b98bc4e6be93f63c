import { describe, expect, test } from "vitest";
import { chained, play } from "../../support/graphs.ts";
import { lacksGnuRadio } from "../../support/needs.ts";
import { gnuRadio } from "../../support/reference.ts";
import { gaussians, maxError } from "../../support/signals.ts";

const bytes = Uint8Array.from(gaussians(5 * 96), (x) => 1e4 * x);
const packets = [0, 1, 2, 3, 4].map((k) => Buffer.from(bytes).toString("hex", 96 * k, 96 * (k + 1)));
const receive = async (x, params, channel = {}) => {
  const chain = [{ type: "channel.model", ...channel }, { type: "ofdm.receiver", ...params }, { type: "probe" }];
  return (await chained([x], "complex", chain, { ports: [] })).events.map(({ hex }) => hex);
};
/** The packets back to back. */
const transmit = async (params) => {
  const chain = [
    { type: "stream.bursts", length: 96 },
    { type: "message.from_stream" },
    { type: "ofdm.transmitter", ...params },
  ];
  return (await chained([bytes], "byte", chain, { rate: 1e9 })).y;
};

describe.skipIf(lacksGnuRadio())("GNU Radio", () => {
  test("we read ofdm_tx at its defaults and in QPSK, send the same samples, and ofdm_rx reads ours", async () => {
    const format = { format: "gnuradio" };
    const ours = await transmit({ ...format, amplitude: 8 });
    const tagged = (options) =>
      `flow("bc", [sent], blocks.stream_to_tagged_stream(1, 1, 96, "packet_length"), digital.ofdm_tx(${options}))`;
    const x = gaussians(ours.length + 12000, 2, 0.05).map((noise, i) => noise + (ours[i - 2000] ?? 0));
    const theirs = gnuRadio(
      { bpsk: tagged(""), qpsk: tagged("bps_payload=2"), read: 'flow("cb", [x], digital.ofdm_rx())' },
      { sent: bytes, x },
    );
    const channel = { noise: 0.5, frequency_offset: "41 kHz", taps: [1, 0, "0.3j"] };
    expect(await receive(theirs.bpsk, format, channel)).toEqual(packets);
    expect(await receive(theirs.qpsk, { ...format, constellation: "qpsk" }, channel)).toEqual(packets);
    // All but the first packet's last symbol, whose spare carriers they leave empty.
    const whole = 2 * 80 * (3 + 16);
    const start = ours.findIndex((part) => part !== 0) & ~1;
    expect(maxError(ours.slice(start, start + whole), theirs.bpsk.slice(0, whole))).toBeLessThan(1e-4);
    expect(theirs.read).toEqual([...bytes]);
  });
});

test.each([
  [{}, { noise: 0.06, frequency_offset: "-93 kHz", taps: [0.5, ...new Array(12).fill(0), "0.8j"] }],
  [
    { constellation: "64qam", puncture: "3/4" },
    { noise: 0.005, frequency_offset: "7 kHz", taps: [1, "0.3j", 0.1] },
  ],
  [{ constellation: "8psk", coded: false }, { noise: 0.01 }],
  [
    { size: 240, prefix: 30, occupied: 180, pilots: [-75, -45, -15, 15, 45, 75] },
    { noise: 0.05, frequency_offset: "9 kHz" },
  ],
])("back-to-back packets with %j come through %j", async (params, channel) => {
  expect(await receive(await transmit(params), params, channel)).toEqual(packets);
});

test("the longest packet outlasts a clock 40 ppm off, and a longer one is refused aloud", async () => {
  const link = (length) => {
    const blocks = {
      send: { type: "message.strobe", period: 1, messages: 1, fields: { hex: "a5".repeat(length) } },
      tx: { type: "ofdm.transmitter", constellation: "bpsk", gap: 2 },
      drift: { type: "channel.clock_drift", error: "40 ppm" },
      rx: { type: "ofdm.receiver", constellation: "bpsk" },
    };
    return play({ blocks, connect: ["send -> tx -> drift -> rx"] });
  };
  expect((await link(2042)).summary.figures.crc_passed).toBe(1);
  expect((await link(2044)).summary.figures).toMatchObject({ messages_dropped: 1, crc_passed: 0 });
});

test("noise, a tone and silence give no packet", async () => {
  const x = gaussians(400000).map((noise, i) =>
    i < 2e5 ? noise : i < 3e5 ? 0.1 * noise + Math.cos(0.3 * (i >> 1) - (i % 2) * (Math.PI / 2)) : 0,
  );
  const { summary } = await chained([x], "complex", [{ type: "ofdm.receiver" }], { ports: [], chunk: 4096 });
  expect(summary.figures).toMatchObject({ headers_read: 0, headers_failed: 0 });
});

test("with block_dc, a DC offset as strong as the signal does no harm", async () => {
  const x = [...new Array(2000).fill(0), ...(await transmit({}))];
  const chain = [
    { type: "channel.model", frequency_offset: "23 kHz", noise: 0.02 },
    { type: "math.offset", offset: 0.3 },
  ];
  expect(await receive((await chained([x], "complex", chain)).y, { block_dc: true })).toEqual(packets);
});
