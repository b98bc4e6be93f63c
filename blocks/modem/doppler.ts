/** Keeps a drifting carrier within a demodulator's filter, by a mixer before it. */
import { Mixer } from "../math/index.ts";

/** Symbols between two looks at the carrier. */
export const SEGMENT = 64;
/** Segments without a lock for which each of zero and the last good frequency is tried in turn. */
const DWELL = 8;

/** What the stage after the filter knows of the carrier that it sees. Frequencies are in turns a symbol. */
export interface Carrier {
  readonly locked: boolean;
  readonly offset: number;
  /** Up to this offset it needs no help. */
  readonly range: number;
  /** The mixer has taken this much of the offset over. */
  shift(by: number): void;
}

export class DopplerFollower {
  private readonly mixer = new Mixer(0);
  private phase = 0;
  private frequency = 0;
  private held = 0;
  private lost = 0;

  /** `history` is the most samples before the latest symbol that are mixed again. */
  constructor(
    private readonly carrier: Carrier,
    private readonly samplesPerSymbol: number,
    private readonly history: number,
  ) {}

  /** The mixer has work to do, and may change after any segment. */
  get engaged(): boolean {
    return this.held !== 0;
  }

  /** `index` is that of x[0] in its stream. */
  mix(y: Float32Array, x: Float32Array, index: number): void {
    this.mixer.apply(y, x, index, this.phase);
  }

  /** At the end of a segment, whose last symbol is at sample `pivot` and keeps its phase. True if the mixer has changed. */
  steer(pivot: number): boolean {
    const { carrier, frequency: before, samplesPerSymbol } = this;
    this.lost = carrier.locked ? 0 : this.lost + 1;
    if (carrier.locked && (this.engaged || Math.abs(carrier.offset) > carrier.range)) {
      this.frequency = this.held = before + carrier.offset;
      carrier.shift(carrier.offset);
    } else if (this.lost > 0) this.frequency = Math.floor(this.lost / DWELL) % 2 === 0 ? this.held : 0;
    if (this.frequency === before) return false;
    const since = Math.floor(pivot) - this.history;
    const turns = ((this.frequency - before) * (pivot - since)) / samplesPerSymbol;
    this.phase = (this.phase + 2 * Math.PI * turns) % (2 * Math.PI);
    this.mixer.retune(-this.frequency / samplesPerSymbol, since);
    return true;
  }
}
