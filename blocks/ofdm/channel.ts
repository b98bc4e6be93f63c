import { type Layout, PREAMBLE } from "./layout.ts";
import { Smoother } from "./smoother.ts";

/** The gains of the two second-order loops, a symbol: on the common phase, and on its slope across the carriers. */
const PHASE = { proportional: 0.3, integral: 0.03 };
const SLOPE = { proportional: 0.05, integral: 0.001 };

/** A packet's channel: measured on its preamble, and then turned as the pilots say. */
export class Channel {
  /** For each data carrier, its power over the mean. */
  readonly weights: Float32Array;
  private readonly smoother: Smoother;
  private readonly bins: Int32Array;
  /** For each active carrier: its place among the data, or −1 for a pilot. */
  private readonly roles: Int32Array;
  private readonly measured: Float64Array;
  private readonly response: Float64Array;
  /** The inverse of the response at each active carrier. */
  private readonly inverse: Float64Array;
  private readonly pilotIndices: readonly number[];
  private readonly loops = { phase: 0, frequency: 0, slope: 0, drift: 0 };
  private power = 0;

  constructor(
    private readonly layout: Layout,
    prefix: number,
  ) {
    const { active, data, pilots } = layout;
    this.smoother = new Smoother(
      layout,
      prefix,
      active.map((k) => (k & 1 ? 1 / 3 : 1)),
    );
    this.bins = Int32Array.from(active, (k) => layout.binOf(k));
    const places = new Map(data.map((k, i) => [k, i]));
    this.roles = Int32Array.from(active, (k) => places.get(k) ?? -1);
    this.pilotIndices = pilots.map((k) => active.indexOf(k));
    [this.measured, this.response, this.inverse] = [0, 1, 2].map(() => new Float64Array(2 * active.length));
    this.weights = new Float32Array(data.length);
  }

  /** Takes symbol 0 or 1 of the preamble, which begins at x[at]. */
  measure(x: Float32Array, at: number, symbol: number): void {
    const { bins, measured, response, inverse, layout } = this;
    const word = layout.words[symbol];
    const into = symbol === 0 ? response : measured;
    for (let i = 0; i < bins.length; i++) {
      into[2 * i] = x[at + 2 * bins[i]] * word[bins[i]];
      into[2 * i + 1] = x[at + 2 * bins[i] + 1] * word[bins[i]];
    }
    if (symbol < PREAMBLE - 1) return;
    // On odd carriers, the first symbol adds twice as much again, once it has been turned to match the second.
    let [re, im] = [0, 0];
    for (let i = 0; i < measured.length; i += 2) {
      re += measured[i] * response[i] + measured[i + 1] * response[i + 1];
      im += measured[i + 1] * response[i] - measured[i] * response[i + 1];
    }
    const size = Math.hypot(re, im) || 1;
    for (let i = 0; i < bins.length; i++) {
      if (bins[i] % 2 === 0) continue;
      measured[2 * i] = (measured[2 * i] + (response[2 * i] * re - response[2 * i + 1] * im) / size) / 3;
      measured[2 * i + 1] = (measured[2 * i + 1] + (response[2 * i] * im + response[2 * i + 1] * re) / size) / 3;
    }
    this.smoother.apply(response, measured);
    this.power = response.reduce((sum, part) => sum + part * part, 0) / bins.length;
    for (let i = 0; i < bins.length; i++) {
      const power = response[2 * i] ** 2 + response[2 * i + 1] ** 2;
      inverse[2 * i] = response[2 * i] / power || 0;
      inverse[2 * i + 1] = -response[2 * i + 1] / power || 0;
      if (this.roles[i] >= 0) this.weights[this.roles[i]] = power / this.power || 0;
    }
    Object.assign(this.loops, { phase: 0, frequency: 0, slope: 0, drift: 0 });
  }

  /** Writes the data of a later symbol from y[to] on. */
  equalise(y: Float32Array, to: number, x: Float32Array, at: number, symbol: number): void {
    const { bins, roles, inverse, loops } = this;
    const { active } = this.layout;
    this.follow(x, at, symbol);
    const stepRe = Math.cos(loops.slope);
    const stepIm = -Math.sin(loops.slope);
    let carrier = active[0];
    let turnRe = Math.cos(loops.phase + loops.slope * carrier);
    let turnIm = -Math.sin(loops.phase + loops.slope * carrier);
    for (let i = 0; i < bins.length; i++) {
      for (; carrier < active[i]; carrier++) {
        const next = turnRe * stepRe - turnIm * stepIm;
        turnIm = turnRe * stepIm + turnIm * stepRe;
        turnRe = next;
      }
      if (roles[i] < 0) continue;
      const re = inverse[2 * i] * turnRe - inverse[2 * i + 1] * turnIm;
      const im = inverse[2 * i] * turnIm + inverse[2 * i + 1] * turnRe;
      const from = at + 2 * bins[i];
      y[to + 2 * roles[i]] = x[from] * re - x[from + 1] * im;
      y[to + 2 * roles[i] + 1] = x[from] * im + x[from + 1] * re;
    }
  }

  private follow(x: Float32Array, at: number, symbol: number): void {
    const { layout, response, loops, pilotIndices } = this;
    const { pilots, pilotValues } = layout;
    loops.phase += loops.frequency;
    loops.slope += loops.drift;
    let [lead, tilt, weight, moment] = [0, 0, 0, 0];
    for (let p = 0; p < pilots.length; p++) {
      const i = 2 * pilotIndices[p];
      const from = at + 2 * this.bins[pilotIndices[p]];
      const re = x[from] * response[i] + x[from + 1] * response[i + 1];
      const im = x[from + 1] * response[i] - x[from] * response[i + 1];
      const angle = loops.phase + loops.slope * pilots[p];
      const error = (im * Math.cos(angle) - re * Math.sin(angle)) * pilotValues[p] * layout.signOf(symbol);
      // Faded pilots make the loops slower, and not noisier.
      const power = Math.max(response[i] ** 2 + response[i + 1] ** 2, this.power / 2) * pilotValues[p] ** 2;
      lead += error;
      tilt += error * pilots[p];
      weight += power;
      moment += power * pilots[p] ** 2;
    }
    if (!Number.isFinite(lead / weight + tilt / moment)) return;
    loops.phase += (PHASE.proportional * lead) / weight;
    loops.frequency += (PHASE.integral * lead) / weight;
    if (pilots.length < 2) return;
    loops.slope += (SLOPE.proportional * tilt) / moment;
    loops.drift += (SLOPE.integral * tilt) / moment;
  }
}
