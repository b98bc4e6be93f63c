/** Constellations. A symbol's value is the number of its point, and its bits go most significant first. */
import { array, type Complex, choice, complex, either, ValueError } from "../../core/block/index.ts";
import { gray } from "../coding/index.ts";

// biome-ignore format: a list of words
const NAMES = ["bpsk", "qpsk", "8psk", "16psk", "16qam", "32qam", "64qam", "128qam", "256qam", "4pam", "8pam"] as const;

export const CONSTELLATION = either(choice(NAMES), array(complex(), { minItems: 2, maxItems: 256 }), {
  description: "A name, for a Gray code with unit power, or the points for the values 0, 1, 2 and so on.",
});

type Given = (typeof NAMES)[number] | readonly Complex[];

/** −(count − 1), …, −1, 1, …, count − 1, each under the Gray code of its place. */
function levelsOf(count: number): number[] {
  const levels = new Array<number>(count);
  for (let place = 0; place < count; place++) levels[gray(place)] = 2 * place + 1 - count;
  return levels;
}

/** The first bits choose I and the rest Q. With an odd number, the outer columns move to above and below, as a cross. */
function qam(bits: number): Complex[] {
  const rows = 2 ** (bits >> 1);
  return levelsOf(2 ** bits / rows).flatMap((re) =>
    levelsOf(rows).map((im) => {
      if (bits % 2 === 0 || Math.abs(re) < 1.5 * rows) return { re, im };
      const [across, up] = [Math.abs(re), Math.abs(im)];
      const [x, y] = up > rows / 2 ? [across - rows, 2 * rows - up] : [2 * rows - across, up + rows];
      return { re: Math.sign(re) * x, im: Math.sign(im) * y };
    }),
  );
}

function psk(count: number): Complex[] {
  const points = new Array<Complex>(count);
  for (let place = 0; place < count; place++) {
    const angle = (Math.PI * (2 * place + 1)) / count;
    points[gray(place)] = { re: Math.cos(angle), im: Math.sin(angle) };
  }
  return points;
}

export const powerOf = (points: readonly Complex[]): number =>
  points.reduce((sum, { re, im }) => sum + re * re + im * im, 0) / points.length;

export const scaled = (points: readonly Complex[], by: number): Complex[] =>
  points.map(({ re, im }) => ({ re: by * re, im: by * im }));

export function turned({ re, im }: Complex, angle: number): Complex {
  return { re: re * Math.cos(angle) - im * Math.sin(angle), im: re * Math.sin(angle) + im * Math.cos(angle) };
}

function named(name: string): Complex[] {
  const count = { bpsk: 2, qpsk: 4 }[name] ?? Number.parseInt(name, 10);
  let points = psk(count);
  if (count === 2 || name.endsWith("pam")) points = levelsOf(count).map((re) => ({ re, im: 0 }));
  else if (count === 4 || name.endsWith("qam")) points = qam(Math.log2(count));
  return scaled(points, powerOf(points) ** -0.5);
}

export class Constellation {
  readonly points: readonly Complex[];
  readonly isReal: boolean;

  constructor(given: Given) {
    this.points = typeof given === "string" ? named(given) : given;
    this.isReal = this.points.every(({ im }) => im === 0);
    if (!(powerOf(this.points) > 1e-30 && powerOf(this.points) < 1e30)) {
      throw new ValueError("the points' mean power must lie between 10⁻³⁰ and 10³⁰.", "constellation");
    }
  }

  /** Bits a symbol. */
  get bits(): number {
    const bits = Math.log2(this.points.length);
    if (Number.isInteger(bits)) return bits;
    throw new ValueError(
      `${this.points.length} points carry no whole number of bits. Use values, as bytes.`,
      "constellation",
    );
  }

  /** The number of the point that each comes to lie on if all are turned by `angle`; nothing if one misses. */
  rotation(angle: number): number[] | undefined {
    const tolerance = 0.01 * Math.sqrt(powerOf(this.points));
    const images = this.points.map((point) => {
      const { re, im } = turned(point, angle);
      return this.points.findIndex((other) => Math.hypot(other.re - re, other.im - im) < tolerance);
    });
    return images.includes(-1) ? undefined : images;
  }

  /** In how many turned positions it looks the same, which a receiver cannot tell apart. */
  get symmetry(): number {
    let order = Math.min(this.points.length, 64);
    while (order > 1 && !this.rotation((2 * Math.PI) / order)) order--;
    return order;
  }

  /** If the first half of the bits choose I and the rest Q from the same levels: those levels. */
  get axis(): number[] | undefined {
    const side = Math.sqrt(this.points.length);
    const levels = this.points.slice(0, side).map(({ im }) => im);
    const fits = this.points.every(({ re, im }, k) => re === levels[Math.floor(k / side)] && im === levels[k % side]);
    return Number.isInteger(Math.log2(side)) && fits ? levels : undefined;
  }

  /** The points for a stream of real (width 1) or complex (2) samples, in a table of `count`. */
  table(width: number, count: number = this.points.length): Float32Array {
    return Float32Array.from(
      { length: width * count },
      (_, i) => this.points[Math.floor(i / width)]?.[i % width ? "im" : "re"] ?? 0,
    );
  }
}
