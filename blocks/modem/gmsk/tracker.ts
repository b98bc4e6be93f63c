/** Demodulates endless GMSK a stretch at a time. When a stretch fits badly, it synchronises afresh and reads it again. */
import { kernels } from "../../../native/index.ts";
import type { PhasePulse } from "../pulse.ts";
import { GmskAcquisition, MAX_OFFSET } from "./acquisition.ts";
import { DECISION_DELAY, GmskDetector } from "./detector.ts";

/** Symbols in a stretch. Acquisition sees the next one too, so a signal that begins late in this one is not missed. */
const STRETCH = 256;
/** The most bits that a stretch gives. */
export const MAX_BITS = STRETCH + 40;
/** Symbols that a fresh detector reads before its bits count. */
const RUN_UP = 6;
/** A misfit above this is no lock at all. */
const UNLOCKED = 0.3;

/** The weight of each stretch in the estimate of how fast the carrier drifts. */
const RAMP_GAIN = 0.25;

/** A detector, and the oscillator that centres the signal for it. */
class Lock {
  /** The oscillator's turns at the first sample of the history, and its turns a sample. */
  turns = 0;
  step = 0;
  readonly bits = new Uint8Array(MAX_BITS);
  readonly symbols = new Float32Array(2 * MAX_BITS);
  count = 0;
  /** Stretches for which it has held. */
  age = 0;

  constructor(readonly detector: GmskDetector) {}
}

export const stretchLength = (samplesPerSymbol: number): number => Math.round(STRETCH * samplesPerSymbol);

export function stretchSizes(pulse: PhasePulse, samplesPerSymbol: number): { history: number; length: number } {
  return {
    history: Math.ceil((RUN_UP + pulse.span) * samplesPerSymbol),
    length: stretchLength(samplesPerSymbol),
  };
}

export class GmskTracker {
  /** The instant of the last stretch's first bit, in samples from its start. */
  firstInstant = 0;
  sawNonFinite = false;
  private readonly native = kernels();
  private readonly history: number;
  private readonly length: number;
  private readonly acquisition: GmskAcquisition;
  /** It sees half a stretch, over which Doppler smears the lines far less. */
  private readonly brief: GmskAcquisition;
  private sawLines = false;
  private readonly centred: Float32Array;
  private readonly shifted: Float32Array;
  /** The frequency of the last lock that lasted, in turns a sample. */
  private held = 0;
  private lock: Lock;
  private rival: Lock;
  /** The misfit of recent stretches. */
  private usual = 0;

  constructor(
    pulse: PhasePulse,
    private readonly samplesPerSymbol: number,
    maxError: number,
  ) {
    ({ history: this.history, length: this.length } = stretchSizes(pulse, samplesPerSymbol));
    this.acquisition = new GmskAcquisition(samplesPerSymbol, this.history + 2 * this.length, maxError);
    this.brief = new GmskAcquisition(samplesPerSymbol, this.history + (this.length >> 1), maxError);
    this.lock = new Lock(new GmskDetector(pulse, samplesPerSymbol, maxError));
    this.rival = new Lock(new GmskDetector(pulse, samplesPerSymbol, maxError));
    this.shifted = new Float32Array(2 * (this.history + 2 * this.length));
    this.centred = new Float32Array(2 * (2 * this.history + this.length));
    // No level yet: the first stretch fits nothing.
    this.lock.detector.reset(this.history + (DECISION_DELAY + 0.5) * samplesPerSymbol, 0, 0);
  }

  /** `x` holds the history and two stretches. Writes MAX_BITS bits and symbols, and returns how many of them its first `count` samples gave. */
  read(x: Float32Array, count: number, bits: Uint8Array, symbols: Float32Array, at: number): number {
    const { history, samplesPerSymbol } = this;
    const delay = history + DECISION_DELAY * samplesPerSymbol;
    const { detector } = this.lock;
    let start = detector.position;
    this.centre(this.lock, x);
    this.lock.count = detector.detect(this.centred, this.lock.bits, 0, MAX_BITS, delay + count, this.lock.symbols);
    if (!Number.isFinite(detector.fit)) this.sawNonFinite = true;
    if (!(detector.misfit < Math.min(1.5 * this.usual + 0.01, UNLOCKED))) {
      start = this.challenge(x, 0, start, delay + count) ?? start;
      if (this.sawLines && !(this.lock.detector.misfit < UNLOCKED / 2))
        start = this.challenge(x, 0, start, delay + count, this.brief) ?? start;
      // Doppler may have taken the signal out of the range about zero.
      const far = Math.abs(this.held) * samplesPerSymbol > MAX_OFFSET / 2;
      if (far) start = this.challenge(x, this.held, start, delay + count) ?? start;
    }
    this.firstInstant = start - delay;
    const { lock } = this;
    bits.set(lock.bits, at);
    symbols.set(lock.symbols, 2 * at);
    this.advance(lock, count);
    return lock.count;
  }

  private centre({ turns, step }: Lock, x: Float32Array): void {
    this.native.rotate(this.centred, x.subarray(0, this.centred.length), -turns, -step, 0);
  }

  /** Reads the stretch again with a lock acquired about `centre`, and keeps the likelier. Returns its start if it is the new. */
  private challenge(
    x: Float32Array,
    centre: number,
    near: number,
    end: number,
    acquisition = this.acquisition,
  ): number | undefined {
    const runUp = RUN_UP * this.samplesPerSymbol;
    if (centre !== 0) this.native.rotate(this.shifted, x, 0, -centre, 0);
    const carrier = acquisition.find(centre === 0 ? x : this.shifted, near - runUp);
    this.sawLines = carrier !== undefined;
    if (!carrier) return undefined;
    const { rival, lock } = this;
    const { detector } = rival;
    rival.age = 0;
    rival.step = centre + carrier.step;
    rival.turns = -carrier.step * carrier.position;
    this.centre(rival, x);
    detector.reset(carrier.position, carrier.phase, carrier.amplitude);
    detector.period = carrier.period;
    detector.detect(this.centred, rival.bits, 0, RUN_UP);
    detector.level = carrier.amplitude;
    const start = detector.position;
    rival.count = detector.detect(this.centred, rival.bits, 0, MAX_BITS, end, rival.symbols);
    if (!(detector.fit > lock.detector.fit)) return undefined;
    [this.lock, this.rival] = [rival, lock];
    return start;
  }

  /** Moves on by `count` samples, and hands the frequency that the carrier loop has found to the oscillator. */
  private advance(lock: Lock, count: number): void {
    const { detector } = lock;
    const locked = detector.misfit < UNLOCKED;
    const found = locked ? detector.frequency / (2 * Math.PI * this.samplesPerSymbol) : 0;
    const step = lock.step + found;
    const turns = lock.turns + lock.step * detector.position;
    detector.position -= count;
    lock.age = locked ? lock.age + 1 : 0;
    // The first stretches of a lock also make up for the error of its acquisition.
    detector.ramp = lock.age > 2 ? detector.ramp + RAMP_GAIN * (detector.frequency / STRETCH - detector.ramp) : 0;
    if (lock.age > 2) this.held = step;
    detector.frequency = 0;
    lock.turns = (turns - step * detector.position) % 1;
    lock.step = step;
    if (!locked) detector.period = this.samplesPerSymbol;
    this.usual = locked ? 0.25 * detector.misfit + 0.75 * this.usual : 0;
  }
}
