import { kernels } from "../../native/index.ts";
import type { Constellation } from "./constellation.ts";

/** Of every PERIOD symbols, the last LOOK are tried at so many other phases. */
export const PERIOD = 1024;
const [LOOK, PHASES] = [256, 12];
/** Another phase wins if it leaves less than this share of the error. */
const MARGIN = 0.7;

/** A carrier loop can hold at a wrong phase at which most points still fit, as APSK's outer ring does. This finds that. */
export class FalseLockCheck {
  private readonly native = kernels();
  private readonly points: Float32Array;
  private readonly sector: number;
  private readonly recent = new Float32Array(2 * LOOK);
  private readonly turned = new Float32Array(2 * LOOK);
  private readonly nearest = new Uint8Array(LOOK);

  constructor(constellation: Constellation) {
    this.points = constellation.table(2);
    this.sector = (2 * Math.PI) / constellation.symmetry;
  }

  /** Takes symbols that end within one period, at `end` of their stream. Gives the angle to turn by, mostly 0. */
  add(symbols: Float32Array, end: number): number {
    const latest = symbols.subarray(-2 * LOOK);
    this.recent.copyWithin(0, latest.length).set(latest, 2 * LOOK - latest.length);
    if (end % PERIOD !== 0) return 0;
    const misses = Array.from({ length: PHASES }, (_, k) => this.missAt((k * this.sector) / PHASES));
    const least = Math.min(...misses);
    return least < MARGIN * misses[0] ? (misses.indexOf(least) * this.sector) / PHASES : 0;
  }

  private missAt(angle: number): number {
    const { points, turned, nearest } = this;
    this.native.scale(turned, this.recent, Math.cos(angle), Math.sin(angle));
    this.native.nearest(nearest, turned, points, 2);
    let sum = 0;
    for (let i = 0; i < turned.length; i++) sum += (turned[i] - points[2 * nearest[i >> 1] + (i & 1)]) ** 2;
    return sum;
  }
}
