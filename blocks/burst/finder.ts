/** Finds bursts in a run of cells, each the mean of some samples and their power about that mean. */

export interface FinderSettings {
  /** Cells over which power is averaged. */
  readonly window: number;
  /** The power, as a multiple of the floor, that begins a burst. */
  threshold: number;
  /** Quiet cells that a burst may hold. */
  readonly gap: number;
  /** Cells after which a burst is taken for a new floor. */
  readonly longest: number;
}

export interface FinderListener {
  begin(cell: number): void;
  /** `cell` is the first after the burst. */
  end(cell: number, power: number, floor: number): void;
}

/** Cells that the floor and the DC offset are averaged over. */
const MEMORY = 128;
/** Cells to learn them from before anything can be found. */
const WARM_UP = 8;
/** A cell belongs to a burst if it has this share of the power that begins one... */
const HYSTERESIS = 0.6;
/** ...and this share, 15 dB down, of the burst's own. That is what cuts off a fading tail. */
const TAIL = 1 / 32;
/** Cells that the burst's own power is averaged over. */
const LEVEL_MEMORY = 64;
/** Stands in for the floor of a signal without noise. */
const LEAST_FLOOR = 1e-20;

export class BurstFinder {
  /** Cells seen. */
  cell = 0;
  /** The first cell of the open burst, or -1. */
  first = -1;
  private floor = 0;
  private dcRe = 0;
  private dcIm = 0;
  /** Cells that went into the floor, up to MEMORY. */
  private learnt = 0;
  /** The window's cells: power, and the mean's two parts. A cell joins the floor only as it leaves the window. */
  private readonly recent: Float64Array;
  private slot = 0;
  private filled = 0;
  /** The first cell that a new burst may claim. */
  private free = 0;
  private lastActive = 0;
  private level = 0;
  private activeCells = 0;
  private energy = 0;
  private quietEnergy = 0;

  constructor(
    readonly settings: FinderSettings,
    private readonly listener: FinderListener,
  ) {
    this.recent = new Float64Array(3 * settings.window);
  }

  /** How many cells back a burst's beginning or end can turn out to lie. */
  get reach(): number {
    return Math.max(this.settings.window, this.settings.gap) + 2;
  }

  /** Takes a cell. */
  add(re: number, im: number, spread: number): void {
    const power = spread + (re - this.dcRe) ** 2 + (im - this.dcIm) ** 2;
    if (this.first >= 0) this.follow(power);
    else if (this.learnt < WARM_UP) this.learn(re, im, spread + (this.learnt > 0 ? (power - spread) / 2 : 0));
    else this.search(re, im, power);
    this.cell++;
  }

  /** Passes over a cell whose samples were lost. */
  skip(): void {
    this.filled = 0;
    if (this.first >= 0) this.follow(0);
    this.cell++;
  }

  /** The samples have ended. */
  finish(): void {
    if (this.first >= 0) this.close();
  }

  private learn(re: number, im: number, power: number): void {
    const weight = 1 / (this.learnt < MEMORY ? ++this.learnt : MEMORY);
    this.dcRe += (re - this.dcRe) * weight;
    this.dcIm += (im - this.dcIm) * weight;
    this.floor += (power - this.floor) * weight;
  }

  private search(re: number, im: number, power: number): void {
    const { recent, slot } = this;
    const { window, threshold } = this.settings;
    if (this.filled === window) this.learn(recent[slot + 1], recent[slot + 2], recent[slot]);
    else this.filled++;
    recent[slot] = power;
    recent[slot + 1] = re;
    recent[slot + 2] = im;
    this.slot = slot + 3 === recent.length ? 0 : slot + 3;
    let sum = 0;
    for (let age = 0; age < this.filled; age++) sum += this.powerAt(age);
    const mean = sum / window;
    if (mean > threshold * Math.max(this.floor, LEAST_FLOOR)) this.open(mean);
    // The floor falls fast: it may have been learnt inside a burst, or on a tail.
    else if (this.filled === window && mean < this.floor / 2) this.learnt = WARM_UP;
  }

  private powerAt(age: number): number {
    const at = this.slot - 3 * (age + 1);
    return this.recent[at < 0 ? at + this.recent.length : at];
  }

  /** The burst begins one cell before the window's first that stands out, so that no leading sample is lost. */
  private open(mean: number): void {
    const standsOut = Math.min(mean, HYSTERESIS * this.settings.threshold * this.floor);
    let age = this.filled - 1;
    while (age > 0 && this.powerAt(age) <= standsOut) age--;
    this.first = Math.max(this.cell - age - 1, this.free);
    this.energy = 0;
    for (let i = 0; i <= age; i++) this.energy += this.powerAt(i);
    this.activeCells = age + 1;
    this.level = this.energy / this.activeCells;
    this.lastActive = this.cell;
    this.quietEnergy = 0;
    this.listener.begin(this.first);
  }

  private follow(power: number): void {
    const { threshold, gap, longest } = this.settings;
    if (power > Math.max(HYSTERESIS * threshold * this.floor, TAIL * this.level, LEAST_FLOOR)) {
      this.energy += this.quietEnergy + power;
      this.quietEnergy = 0;
      this.lastActive = this.cell;
      this.level += (power - this.level) / Math.min(++this.activeCells, LEVEL_MEMORY);
    } else this.quietEnergy += power;
    const quiet = this.cell - this.lastActive;
    if (quiet > gap) {
      this.close();
      // What is left, a tail perhaps, is the floor now.
      const left = this.quietEnergy / quiet;
      if (left > 2 * this.floor) [this.floor, this.learnt] = [left, WARM_UP];
    } else if (this.cell - this.first >= longest) {
      this.close();
      this.learnt = 0;
    }
  }

  private close(): void {
    this.free = Math.min(this.lastActive + 2, this.cell + 1);
    this.listener.end(this.free, this.energy / Math.max(this.lastActive - this.first, 1), this.floor);
    this.first = -1;
    this.filled = 0;
  }
}
