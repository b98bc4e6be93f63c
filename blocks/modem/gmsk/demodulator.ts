import { defineBlock, GAP, TIME } from "../../../core/block/index.ts";
import { maxErrorParam } from "../../sync/index.ts";
import { BT, PhasePulse, SYMBOL_PERIOD } from "../pulse.ts";
import { MAX_OFFSET } from "./acquisition.ts";
import { GmskTracker, MAX_BITS, stretchLength, stretchSizes } from "./tracker.ts";

/** A new TIME tag is due when the bits' nominal time is this many symbols off. */
const TIME_TOLERANCE = 0.125;

export default defineBlock({
  type: "gmsk.demodulator",
  summary: "Demodulates GMSK coherently, and finds its carrier and clock by itself.",
  description: `It needs no filter, gain control or preamble before it, and acquires carrier offsets of up to
${100 * MAX_OFFSET}% of the symbol rate, from where it follows Doppler. It looks 512 symbols ahead, so a signal is read from its first bit. Where there is no signal
the bits are random. Each tag moves to the bit nearest its sample. \`symbols\` lie about ±1, and a bit is 1 where
two in a row are alike.`,
  params: { samples_per_symbol: SYMBOL_PERIOD, bt: BT, max_error: maxErrorParam(0.1) },
  inputs: { in: "complex" },
  outputs: { out: "bit", symbols: "complex" },
  plan({ samples_per_symbol }, { rate }) {
    const length = stretchLength(samples_per_symbol);
    return { rate: rate / samples_per_symbol, varying: true, hold: length, stride: length, cost: 4 };
  },
  create({ samples_per_symbol: period, bt, max_error }, { inputs: { in: input }, outputs: { out, symbols }, warn }) {
    const pulse = new PhasePulse(bt);
    const { history, length } = stretchSizes(pulse, period);
    const size = 2 * (history + 2 * length);
    const tracker = new GmskTracker(pulse, period, max_error);

    function tag(offset: number, key: string, value: unknown): void {
      for (const port of [out, symbols]) port.tag(offset, key, value);
    }

    /** Gives time and tags to the `made` bits at `at`, which came from the `count` samples at `from`. */
    function annotate(from: number, count: number, at: number, made: number): void {
      const { firstInstant } = tracker;
      const time = Math.max(input.timeAt(from) + Math.round((1e9 * firstInstant) / input.rate), input.timeAt(from));
      if (Math.abs(time - out.timeAt(at)) > (TIME_TOLERANCE * 1e9) / out.rate) tag(at, TIME, time);
      for (const { index, key, value } of input.tags(from + count)) {
        const offset = index - input.index - from;
        if (offset < 0 || key === TIME) continue;
        const bit = Math.max(Math.min(Math.round((offset - firstInstant) / period), made - 1), 0);
        tag(at + bit, key, key === GAP ? Math.ceil((value as number) / period) : value);
      }
    }

    return {
      history,
      frame: MAX_BITS,
      work() {
        const { samples: x, available, ended } = input;
        const bits = out.samples;
        let from = 0;
        let at = 0;
        while (from < input.count && at + MAX_BITS <= out.count && (ended || from + 2 * length <= available)) {
          let window = x.subarray(2 * from, 2 * from + size);
          if (window.length < size) {
            const rest = window;
            window = new Float32Array(size);
            window.set(rest);
          }
          const count = Math.min(length, available - from);
          // However short the last stretch is, it gives a bit, which its tags need.
          const made = tracker.read(window, Math.max(count, Math.ceil(1.5 * period)), bits, symbols.samples, at);
          annotate(from, count, at, made);
          from += count;
          at += made;
        }
        if (tracker.sawNonFinite) warn("the input holds NaN or infinite samples; the bits around them are wrong.");
        tracker.sawNonFinite = false;
        input.consume(from);
        out.produce(at);
        symbols.produce(at);
      },
    };
  },
});
