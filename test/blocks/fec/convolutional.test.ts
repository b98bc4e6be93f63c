import { describe, expect, test } from "vitest";
import { Code, Encoder, Viterbi } from "../../../blocks/fec/index.ts";
import { runBlock } from "../../../core/entry/testing.ts";
import { kernelSets } from "../../../native/index.ts";
import { lacksGnuRadio } from "../../support/needs.ts";
import { gnuRadio, through } from "../../support/reference.ts";
import { gaussians, randomBits } from "../../support/signals.ts";

const noisy = (coded, sigma, seed = 2) =>
  gaussians(coded.length, seed, sigma).map((noise, n) => noise + 2 * coded[n] - 1);
const errors = (a, b) => [...a].filter((bit, n) => bit !== b[n]).length;

describe.skipIf(lacksGnuRadio())("GNU Radio", () => {
  test("codes as we do, and each decodes the other's in noise", async () => {
    const bits = randomBits(2400);
    const MODES = {
      STREAMING: { drain: false },
      TERMINATED: { length: 240 },
      TAILBITING: { length: 240, termination: "tail_biting" },
      TRUNCATED: { length: 240, termination: "truncated" },
    };
    const cases = {};
    const data = { bits };
    const coded = {};
    for (const [mode, params] of Object.entries(MODES)) {
      coded[mode] = await through("convolutional.encoder", params, bits);
      data[mode] = noisy(coded[mode], 0.4);
      cases[mode] =
        `flow("bb", [bits], fec.encoder(fec.cc_encoder_make(240, 7, 2, [79, 109], 0, fec.CC_${mode}), 1, 1))`;
      cases[`read ${mode}`] =
        `flow("fb", [${mode}], fec.extended_decoder(fec.cc_decoder.make(240, 7, 2, [79, 109], 0, -1, fec.CC_${mode}), None))`;
    }
    const theirs = gnuRadio(cases, data);
    for (const [mode, { drain: _, ...params }] of Object.entries(MODES)) {
      expect([...coded[mode]], mode).toEqual(theirs[mode]);
      expect(errors(bits, await through("convolutional.decoder", params, noisy(theirs[mode], 0.4))), mode).toBe(0);
      // Their streaming decoder is some bits late.
      const got = theirs[`read ${mode}`];
      const read = got.slice(got.join("").indexOf(bits.subarray(20, 60).join("")) - 20).slice(0, 2300);
      expect(read.length, mode).toBeGreaterThan(2000);
      expect(errors(read, bits), mode).toBeLessThan(mode === "TRUNCATED" ? 10 : 1);
    }
  });
});

test.each(
  Object.keys(kernelSets()).flatMap((set) =>
    [
      [7, 5],
      [171, -133],
      [133, 171, 165],
      [247, 371],
      [561, 753],
    ].map((polynomials) => [set, polynomials]),
  ),
)("on %s, the code %j is decoded to the likeliest of all its words", (set, polynomials) => {
  process.env.IQFLOW_ISA = set;
  const code = new Code({ polynomials, termination: "tail", length: 8, packets: false });
  const viterbi = new Viterbi(code);
  delete process.env.IQFLOW_ISA;
  const words = Array.from({ length: 256 }, (_, value) => {
    const [bits, coded] = [
      Uint8Array.from({ length: 8 }, (_, n) => (value >> n) & 1),
      new Uint8Array(code.codedLength(8)),
    ];
    new Encoder(code).encodeBlock(coded, bits);
    return { bits, coded };
  });
  for (let seed = 1; seed <= 5; seed++) {
    const soft = gaussians(code.codedLength(8), seed);
    const likelihood = ({ coded }) => soft.reduce((sum, value, n) => sum + value * coded[n], 0);
    const bits = new Uint8Array(8);
    viterbi.decodeBlock(bits, soft);
    expect(bits).toEqual(words.reduce((best, word) => (likelihood(word) > likelihood(best) ? word : best)).bits);
  }
});

test("puncturing to 3/4 sends X1 Y1 Y2 X3", async () => {
  const bits = randomBits(300);
  const whole = await through("convolutional.encoder", {}, bits);
  expect([...(await through("convolutional.encoder", { puncture: "3/4" }, bits))]).toEqual(
    [...whole].filter((_, n) => [0, 1, 3, 4].includes(n % 6)),
  );
});

test.each([undefined, "2/3", "7/8"])(
  "punctured to %s, it finds its alignment, and again after a slip",
  async (puncture) => {
    const bits = randomBits(6300);
    const params = puncture ? { puncture } : {};
    const soft = [...noisy(await through("convolutional.encoder", params, bits), 0.25)];
    const { outputs, summary } = await runBlock("convolutional.decoder", {
      params: { ...params, align: true },
      inputs: { in: [0.3, ...soft.toSpliced(3000, 1)] },
    });
    const got = outputs.out.join("");
    expect(got.startsWith(bits.subarray(0, 1200).join(""))).toBe(true);
    expect(got).toContain(bits.subarray(4000, 6200).join(""));
    expect(summary.figures.realignments).toBe(1);
  },
);

test.each([{}, { puncture: "5/6" }, { termination: "tail_biting" }])(
  "packets of any length come back with %j",
  async (given) => {
    const params = { ...given, packets: true };
    const sent = [0, 1, 2, 3, 50].map((length, k) => ({
      time: k,
      value: { hex: Buffer.from(gaussians(50, k + 1).buffer).toString("hex", 0, length), k },
    }));
    const coded = (await runBlock("convolutional.encoder", { params, messages: { in: sent } })).messages.out;
    expect((await runBlock("convolutional.decoder", { params, messages: { in: coded } })).messages.out).toMatchObject(
      sent,
    );
  },
);

test.each([
  [{ polynomials: [79, 109] }, /not an octal polynomial.*\[171, 133\]/],
  [{ polynomials: [6, 5] }, /catastrophic/],
  [{ puncture: [1, 0] }, /more ones than data bits/],
  [{ termination: "tail_biting" }, /only blocks end/],
])("%j is refused", (params, message) => expect(through("convolutional.encoder", params, [])).rejects.toThrow(message));
