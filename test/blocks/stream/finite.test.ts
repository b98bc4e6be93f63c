/** Blocks with a memory report NaN and infinite samples, and go on as if those had been zeros. */
import { expect, test } from "vitest";
import { loadRegistry } from "../../../core/index.ts";
import { runBlock } from "../../../core/testing/index.ts";
import { gaussians } from "../../support/signals.ts";

const { blocks } = await loadRegistry();
const TYPES = `filter.iir filter.moving_average filter.dc_blocker analog.agc analog.squelch fm.modulator fm.deemphasis
  fm.preemphasis am.demodulator sync.pll sync.costas sync.symbols spectrum.meter power.meter`.split(/\s+/);

test.each(TYPES)("%s", async (type) => {
  const { example: params, inputs } = blocks.get(type);
  const width = inputs.in === "real" ? 1 : 2;
  const run = (...values) => {
    const x = gaussians(3000 * width);
    values.forEach((value, k) => void x.fill(value, (100 + 300 * k) * width, (101 + 300 * k) * width));
    return runBlock(type, { params, inputs: { in: x }, chunk: 256 });
  };
  const bytes = ({ outputs, messages }) => [
    Buffer.concat(Object.values(outputs).map(({ buffer }) => Buffer.from(buffer))).toString("hex"),
    messages,
  ];
  const bad = await run(Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY);
  expect(bytes(bad)).toEqual(bytes(await run(0, 0, 0)));
  expect(bad.summary.warnings).toEqual(["block: sample 100 is NaN or infinite. Such samples count as zero."]);
  for (const y of Object.values((await run(3e38, -3e38)).outputs))
    expect(y.slice(-1000).every(Number.isFinite)).toBe(true);
});
