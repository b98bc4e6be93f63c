/**
 * The adaptive equaliser: z[k] = exp(−jφ)·Σ w[j]·x[k·stride + j]/level − Σ b[i]·d[k − i], where d are the decisions.
 * The taps move against the gradient of |d − z|² (LMS) or, blind, of (|z|² − R)² (CMA), and a second-order loop moves φ.
 */
import type { Complex } from "../../core/block/index.ts";
import { EQUALISER_LOOP as AT, alignedFloats, kernels } from "../../native/index.ts";
import { loopGains } from "../sync/index.ts";
import { type Constellation, powerOf, scaled, turned } from "./constellation.ts";

export const ALGORITHMS = ["auto", "lms", "cma"] as const;
/** A point that no symbol is near, to fill the kernel's table. */
const FAR = 1e9;
const TRAINED_STEP = 0.25;

export interface Adapting {
  readonly algorithm: (typeof ALGORITHMS)[number];
  readonly taps: number;
  readonly feedback: number;
  readonly samples_per_symbol: number;
  readonly step: number;
  readonly carrier_bandwidth: number;
}

/** The tap that starts as 1, counted from the oldest sample. It meets the last sample of some symbol. */
export function mainTapOf({ taps, samples_per_symbol: stride }: Pick<Adapting, "taps" | "samples_per_symbol">): number {
  return taps - 1 - stride * Math.floor((taps - 1) / 2 / stride);
}

const mean = (points: readonly Complex[], of: (point: Complex) => number): number =>
  points.reduce((sum, point) => sum + of(point), 0) / points.length;

export class Adaptation {
  private readonly native = kernels();
  private readonly state = new Float64Array(Object.keys(AT).length);
  private readonly weights: Float32Array;
  private readonly points: Float32Array;
  /** The mean square of CMA's error with no channel at all. The more there is, the shorter its step must be. */
  private readonly dispersion: number;
  /** The RMS amplitude of the points as they were given. */
  readonly scale: number;

  constructor(
    constellation: Constellation,
    private options: Adapting,
  ) {
    const { state } = this;
    this.scale = state[AT.scale] = Math.sqrt(powerOf(constellation.points));
    const points = scaled(constellation.points, 1 / this.scale);
    const count = 16 * Math.ceil(points.length / 16);
    this.points = Float32Array.from(
      { length: 2 * count },
      (_, i) => points[i % count]?.[i < count ? "re" : "im"] ?? FAR,
    );
    this.weights = alignedFloats(2 * (options.taps + 2 * options.feedback));
    const norm = ({ re, im }: Complex): number => re * re + im * im;
    const modulus = mean(points, (point) => norm(point) ** 2);
    this.dispersion = mean(points, (point) => norm(point) * (modulus - norm(point)) ** 2);
    state[AT.modulus] = modulus;
    state[AT.flat] = Number(constellation.isReal);
    const { symmetry } = constellation;
    [state[AT.asideRe], state[AT.asideIm]] = [Math.cos(Math.PI / symmetry), Math.sin(Math.PI / symmetry)];
    // Decisions on QAM can hold a carrier loop at a wrong phase, which the fourth power does not.
    const fourths = points.map((point) => turned({ re: norm(point) ** 2, im: 0 }, 4 * Math.atan2(point.im, point.re)));
    const fourth = { re: mean(fourths, ({ re }) => re), im: mean(fourths, ({ im }) => im) };
    if (symmetry === 4 && this.dispersion > 0.01 && norm(fourth) > 0.01) {
      [state[AT.fourthRe], state[AT.fourthIm]] = [fourth.re / (4 * norm(fourth)), -fourth.im / (4 * norm(fourth))];
    }
    this.tune(options);
    this.restart();
  }

  tune(options: Adapting): void {
    const { state } = this;
    this.options = options;
    const { proportional, integral } = loopGains({ bandwidth: options.carrier_bandwidth, damping: 1 }, 1);
    state[AT.proportional] = proportional;
    state[AT.integral] = integral;
    state[AT.maxFrequency] = 4 * proportional;
    state[AT.step] = options.step;
    state[AT.blindStep] = options.step * (this.dispersion > 0.01 ? 1 : 2);
    state[AT.trainedStep] = Math.max(options.step, TRAINED_STEP);
    state[AT.switches] = Number(options.algorithm === "auto");
  }

  /** Turns the later symbols by this angle. */
  turn(angle: number): void {
    const { state } = this;
    const { re, im } = turned({ re: state[AT.turnRe], im: state[AT.turnIm] }, angle);
    [state[AT.turnRe], state[AT.turnIm]] = [re, im];
  }

  /** The next symbol is the first of those that are known. */
  expectTraining(): void {
    this.state[AT.fresh] = 1;
  }

  /** `x` begins with the oldest sample of the first symbol of `y`. The first symbols are known to be `training`. */
  equalise(y: Float32Array, x: Float32Array, training: Float32Array): void {
    const { taps, samples_per_symbol: stride } = this.options;
    const { native, weights, points, state } = this;
    for (let done = 0; 2 * done < y.length; ) {
      const [rest, from] = [y.subarray(2 * done), x.subarray(2 * done * stride)];
      done += native.equalise(rest, from, weights, points, training.subarray(2 * done), state, taps, stride);
      if (2 * done < y.length) this.restart();
    }
  }

  private restart(): void {
    const { state, options } = this;
    this.weights.fill(0)[2 * mainTapOf(options)] = 1;
    state.fill(0, AT.directed);
    state[AT.directed] = Number(options.algorithm === "lms");
    state[AT.turnRe] = 1;
    state[AT.miss] = state[AT.missAside] = 0.1;
  }
}
