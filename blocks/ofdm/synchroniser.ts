import { BURST_END, BURST_START, defineBlock, frames, integer, message, number } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { FiniteGuard } from "../stream/index.ts";
import { Retimer } from "../sync/index.ts";
import { type Found, PreambleFinder } from "./finder.ts";
import { checkPrefix, LAYOUT, Layout, PREAMBLE, PREFIX } from "./layout.ts";

/** In symbols: how far ahead of one it must have searched, and how far ahead of that it must see. */
const [SEARCHED, SEEN] = [3, 3];
/** The SNR that chance can give a preamble's two symbols. */
const FAINT = 3;

export default defineBlock({
  type: "ofdm.synchroniser",
  summary: "Finds OFDM packets, and cuts the stream into symbols without their cyclic prefix or carrier offset.",
  description:
    "It works at any level. It gives a frame for every symbol's time, and moves into step with each preamble, from " +
    "where it tags a burst until the next one. `found` has each carrier offset, and the SNR on a carrier.",
  params: {
    ...LAYOUT,
    prefix: PREFIX,
    max_offset: integer({
      default: 6,
      minimum: 1,
      maximum: 4096,
      description: "The largest carrier offset, in carriers.",
    }),
    longest: integer({ default: 700, minimum: 3, description: "Symbols after which a burst ends at the latest." }),
  },
  inputs: { in: "complex" },
  outputs: { out: "complex[]", found: message({ frequency: number({ unit: "Hz" }), snr_db: number() }) },
  ports: ({ size }) => ({ outputs: { out: frames("complex", size) } }),
  plan(params, { rate }) {
    new Layout(params);
    checkPrefix(params);
    const period = params.size + params.prefix;
    const hold = (SEARCHED + SEEN) * period;
    return { rate: rate / period, varying: true, hold, drain: hold, cost: 3 };
  },
  create(params, { inputs: { in: input }, outputs: { out, found }, warn }) {
    const native = kernels();
    const { size, prefix, longest } = params;
    const period = size + prefix;
    const finder = new PreambleFinder(new Layout(params), prefix, Math.min(params.max_offset + 1, size / 2));
    const guard = new FiniteGuard(input, warn);
    const retimer = new Retimer(input, [out], period, (key) => key !== BURST_START && key !== BURST_END);
    const place = new Float64Array(1);
    const waiting: Found[] = [];
    const history = period;
    let burst: Found | undefined;
    let latest: Found = { start: Number.NEGATIVE_INFINITY, step: 0, snr: 0, power: 0 };
    /** The next place to search, and the first sample of the next symbol. */
    let [scanned, next] = [0, prefix];

    function note(preamble: Found): void {
      const symbols = (preamble.start - latest.start) / period;
      // A packet's own data can look faintly like a preamble. A real one as strong would be as clear.
      const doubtful =
        symbols < longest && preamble.power > latest.power / 4 && preamble.snr < Math.min(latest.snr / 2, FAINT);
      if (symbols < PREAMBLE || doubtful) return;
      waiting.push(preamble);
      latest = preamble;
    }

    function cut(made: number, x: Float32Array): void {
      if (waiting[0]?.start < next + period / 2) {
        burst = waiting.shift() as Found;
        const fields = { frequency: burst.step * input.rate, snr_db: 10 * Math.log10(burst.snr) };
        out.tag(made, BURST_START, fields);
        found.emit(fields, input.timeAt(next - input.index));
        next = burst.start;
      }
      const from = 2 * (next - input.index + history);
      const y = out.samples.subarray(2 * size * made, 2 * size * (made + 1));
      native.rotate(y, x.subarray(from, from + 2 * size), 0, -(burst?.step ?? 0), burst ? next - burst.start : 0);
      place[0] = Math.max(next, 0);
      retimer.placeSymbols(made, place, 1, 1, 0, period);
      next += period;
      if (burst && (next >= burst.start + longest * period || waiting[0]?.start < next + period / 2)) {
        out.tag(made, BURST_END);
        burst = undefined;
      }
    }

    return {
      history,
      lookahead: (SEARCHED + SEEN) * period + 1,
      work() {
        const ready = Math.min(input.count, input.available - (SEARCHED + SEEN) * period, out.count * period);
        if (ready <= 0) return;
        const x = guard.clean(input.samples.subarray(0, 2 * (history + ready + (SEARCHED + SEEN) * period)), -history);
        const end = input.index + ready;
        const count = Math.ceil((end + SEARCHED * period - scanned) / finder.grid);
        if (count > 0)
          finder.scan(x.subarray(2 * (scanned - finder.before - input.index + history)), scanned, count, note);
        scanned += Math.max(count, 0) * finder.grid;
        retimer.collect();
        let made = 0;
        while (next < end && made < out.count) cut(made++, x);
        input.consume(Math.min(end, next) - input.index);
        out.produce(made);
      },
    };
  },
});
