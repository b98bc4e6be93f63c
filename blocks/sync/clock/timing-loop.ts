import { number, type Param } from "../../../core/block/index.ts";
import { CLOCK_LOOP as AT, alignedFloats, CLOCK, kernels } from "../../../native/index.ts";
import { interpolator } from "../../filter/index.ts";
import type { LoopGains } from "../loop-filter.ts";

export const DETECTORS = ["gardner", "mueller_muller"] as const;
export type Detector = (typeof DETECTORS)[number];

/** Each detector's slope a symbol of error, for raised-cosine pulses with a roll-off of 0.35. */
const SLOPES: Readonly<Record<Detector, number>> = { gardner: 1.078, mueller_muller: 1.781 };
/** Samples that the interpolator needs on each side. */
export const HALF = CLOCK.half;
/** The chance that noise makes one resonator move a loop that is not locked, and one that is. */
const [FALSE_FIND, FALSE_UNSEAT] = [1e-5, 1e-9];

export function maxErrorParam(most: number): Param<number> {
  return number({
    default: 0.045,
    minimum: 0,
    maximum: most,
    description: "The largest relative error of the symbol rate. Above 0.5%, the rate is searched for.",
  });
}

export interface TimingOptions {
  readonly samplesPerSymbol: number;
  readonly detector: Detector;
  /** The largest relative error of the symbol rate. */
  readonly maxError: number;
  readonly width: 1 | 2;
  /** It learns nothing from the samples before this one. */
  readonly startup: number;
  /** With 2, each symbol follows the sample half a symbol before it. */
  readonly outputs?: number;
}

/** A row of taps for each fraction of a sample from 0 to 1, oldest sample first, and each tap `width` times. */
function interpolatorBank(width: number): Float32Array {
  const { taps } = interpolator({ interpolation: CLOCK.rows, decimation: 1 }, 0.5, HALF);
  const size = 2 * HALF * width;
  const bank = alignedFloats((CLOCK.rows + 1) * size);
  for (let i = 0; i < bank.length; i++) {
    bank[i] = taps[(2 * HALF - 1 - Math.floor((i % size) / width)) * CLOCK.rows + Math.floor(i / size)];
  }
  return bank;
}

/** Symbols that a bank of so many resonators remembers. */
const memoryOf = (lanes: number): number => 1.5 * lanes;

/** For each bank: its resonators' real and imaginary parts, then those of what turns and damps them at each step. */
function resonatorsOf(maxError: number): Float32Array {
  const parts = CLOCK.lanes.flatMap((lanes) => {
    const leak = 1 - CLOCK.group / memoryOf(lanes);
    const angles = Array.from(
      { length: lanes },
      (_, i) => -2 * Math.PI * CLOCK.group * maxError * ((2 * i + 1) / lanes - 1),
    );
    return [
      new Array(2 * lanes).fill(0),
      angles.map((angle) => leak * Math.cos(angle)),
      angles.map((angle) => leak * Math.sin(angle)),
    ];
  });
  return Float32Array.from(parts.flat());
}

/** A line's power over the energy in n values of noise has a beta distribution. This is its point for that chance. */
function thresholdOf(lanes: number, chance: number): number {
  const n = (2 * memoryOf(lanes)) / CLOCK.group - 1;
  return n * (1 - chance ** (1 / (n - 1)));
}

/** Moves the sampling instants to the centres of the symbols. native/kernels/links has the loop and its search. */
export class TimingLoop {
  /** The input sample at which each symbol of the last `take` lay. */
  places = new Float64Array(0);
  private readonly native = kernels();
  private readonly bank: Float32Array;
  private readonly resonators: Float32Array;
  private readonly state = new Float64Array(CLOCK.size);
  private readonly outputs: number;

  constructor({ samplesPerSymbol, detector, maxError, width, startup, outputs = 1 }: TimingOptions, gains: LoopGains) {
    const { state } = this;
    this.outputs = outputs;
    this.bank = interpolatorBank(width);
    this.resonators = resonatorsOf(maxError);
    state[AT.period] = samplesPerSymbol;
    state[AT.maxError] = maxError;
    state[AT.gardner] = Number(detector === "gardner");
    state[AT.slope] = SLOPES[detector];
    state[AT.startup] = startup;
    state[AT.age] = state[AT.sinceMove] = 1e6;
    state.set(
      [FALSE_FIND, FALSE_UNSEAT].flatMap((chance) => CLOCK.lanes.map((lanes) => thresholdOf(lanes, chance))),
      AT.thresholds,
    );
    this.tune(gains);
  }

  /** The next symbol lies at this input sample, or less than one after it. */
  get whole(): number {
    return this.state[AT.whole];
  }

  tune({ proportional, integral }: LoopGains): void {
    this.state[AT.proportional] = proportional;
    this.state[AT.integral] = integral;
  }

  /** Writes up to `room` symbols that lie before input sample `end`, and says how many. x[0] is sample `origin`. */
  take(y: Float32Array, room: number, x: Float32Array, origin: number, end: number): number {
    if (this.places.length < room) this.places = new Float64Array(room);
    const { places, bank, resonators, state, outputs } = this;
    return this.native.recoverClock(y, places, x, bank, resonators, state, outputs, room, origin, end);
  }
}
