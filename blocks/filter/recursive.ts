import type { BlockInstance, Plan, StreamInput } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { FiniteGuard } from "../stream/index.ts";

export interface Coefficients {
  readonly feedforward: readonly number[];
  readonly feedback: readonly number[];
}

/** Σ feedback[j]·y[n − j] = Σ feedforward[j]·x[n − j], in transposed direct form II and double precision. */
export class RecursiveFilter {
  private readonly b: Float64Array;
  private readonly a: Float64Array;
  private readonly state: Float64Array;

  /** It goes on from the state of the filter `before` it, if that is of the same order. */
  constructor({ feedforward, feedback }: Coefficients, width: 1 | 2, before?: RecursiveFilter) {
    const length = Math.max(feedforward.length, feedback.length);
    this.b = Float64Array.from({ length }, (_, j) => (feedforward[j] ?? 0) / feedback[0]);
    this.a = Float64Array.from({ length }, (_, j) => (feedback[j] ?? 0) / feedback[0]);
    this.state = before?.b.length === length ? before.state : new Float64Array(width * length);
  }

  /** False if an output overflowed. The filter then gives zero and starts afresh. */
  apply(y: Float32Array, x: Float32Array): boolean {
    return kernels().recurse(y, x, this.b, this.a, this.state, this.state.length / this.b.length);
  }
}

/** Samples of an impulse response that are looked at, at a time and at most. */
const [PIECE, LONGEST] = [256, 2 ** 18];
/** The shares of its energy that are left when a filter has settled, and when it has drained. */
const [SETTLED, DRAINED] = [1e-4, 1e-8];

/** The energy of each sample of the impulse response. Empty if it does not die away. */
function energiesOf(coefficients: Coefficients): number[] {
  const filter = new RecursiveFilter(coefficients, 1);
  const [x, y] = [new Float32Array(PIECE), new Float32Array(PIECE)];
  const energies: number[] = [];
  for (let total = 0; energies.length < LONGEST; ) {
    x[0] = Number(energies.length === 0);
    if (!filter.apply(y, x)) break;
    const before = total;
    for (const value of y) total += energies[energies.push(value * value) - 1];
    if (((total - before) * energies.length) / PIECE <= DRAINED * total) return energies;
  }
  return [];
}

/** As for taps, the delay is the centre of the impulse response's energy. One that does not die away has none. */
export function planRecursive(coefficients: Coefficients, drain: boolean): Plan {
  const energies = energiesOf(coefficients);
  const total = energies.reduce((sum, energy) => sum + energy, 0);
  if (total === 0) return {};
  const lasts = (share: number): number => {
    let left = 0;
    return energies.findLastIndex((energy) => {
      left += energy;
      return left > share * total;
    });
  };
  const delay = Number((energies.reduce((sum, energy, n) => sum + n * energy, 0) / total).toFixed(3));
  return { delay, settling: lasts(SETTLED), drain: drain ? lasts(DRAINED) : 0 };
}

/** A block that is a recursive filter from `in` to `out`. */
export function recursiveBlock<P>(
  params: P,
  coefficientsOf: (params: P, rate: number) => Coefficients,
  input: StreamInput,
  warn: (text: string) => void,
): BlockInstance<P, { in: "real" }, { out: "real" }> {
  let filter = new RecursiveFilter(coefficientsOf(params, input.rate), input.width);
  const guard = new FiniteGuard(input, warn);
  return {
    process({ in: x }, { out: y }) {
      if (!filter.apply(y, guard.clean(x))) warn("the output overflowed, and the filter was cleared. Is it unstable?");
    },
    update(next) {
      filter = new RecursiveFilter(coefficientsOf(next, input.rate), input.width, filter);
    },
  };
}
