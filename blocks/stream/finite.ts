import type { StreamInput } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { Scratch } from "./scratch.ts";

/** Keeps NaN and infinity out of a block's state: such samples become zero, and the first is reported. */
export class FiniteGuard {
  private readonly native = kernels();
  private readonly scratch = new Scratch();
  private warned = false;

  constructor(
    private readonly input: StreamInput,
    private readonly warn: (text: string) => void,
  ) {}

  /** `x` itself, or a mended copy. x[0] lies `offset` samples after the input's index. */
  clean(x: Float32Array, offset = 0): Float32Array {
    const { length } = x;
    if (this.native.allFinite(x)) return x;
    const { index, width } = this.input;
    const copy = this.scratch.take(length);
    for (let i = 0; i < length; i += width) {
      const good = Number.isFinite(x[i] + x[i + width - 1]);
      for (let part = i; part < i + width; part++) copy[part] = good ? x[part] : 0;
      if (good || this.warned) continue;
      this.warned = true;
      this.warn(`sample ${index + offset + i / width} is NaN or infinite. Such samples count as zero.`);
    }
    return copy;
  }
}
