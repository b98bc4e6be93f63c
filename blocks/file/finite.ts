import { kernels } from "../../native/index.ts";
import { partOf } from "./convert.ts";

/** Counts the samples that are NaN or infinite, and tells of the first. */
export class FiniteCheck {
  count = 0;
  private readonly kernels = kernels();
  private readonly energy = new Float64Array(2);

  constructor(
    private readonly warn: (text: string) => void,
    private readonly zero: boolean = false,
  ) {}

  /** Looks at `count` samples of `width` numbers, the first of which has `index`. */
  scan(samples: Float32Array, width: number, count: number, index: number): void {
    const end = count * width;
    const pairs = partOf(samples, 0, end - (end % 2));
    // The energy is finite only if every number is, and takes one pass of vector code.
    this.kernels.correlate(this.energy, pairs, pairs);
    if (end === 0 || Number.isFinite(this.energy[0] + samples[end - 1])) return;
    for (let i = 0; i < end; i += width) {
      if (Number.isFinite(samples[i] + samples[i + width - 1])) continue;
      if (this.count++ === 0) {
        const fate = this.zero ? " Such samples become zero." : "";
        this.warn(`sample ${index + i / width} is NaN or infinite; the summary counts all that are.${fate}`);
      }
      if (this.zero) samples.fill(0, i, i + width);
    }
  }
}
