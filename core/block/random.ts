const ROTATIONS = [10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20];
const schedule = new Int32Array(5);

/** Threefry-4x32 with 13 rounds (Salmon et al., 2011): turns the counter in `words` into four random words. */
export function threefry(words: Uint32Array, key0: number, key1: number): void {
  schedule[0] = key0;
  schedule[1] = key1;
  schedule[4] = 0x1bd11bda ^ key0 ^ key1;
  let a = (words[0] + key0) | 0;
  let b = (words[1] + key1) | 0;
  let c = words[2] | 0;
  let d = words[3] | 0;
  for (let round = 0; round < 13; round++) {
    const r = ROTATIONS[(2 * round) & 15];
    const s = ROTATIONS[(2 * round + 1) & 15];
    a = (a + b) | 0;
    c = (c + d) | 0;
    const mixed = ((b << r) | (b >>> (32 - r))) ^ a;
    b = ((d << s) | (d >>> (32 - s))) ^ c;
    d = mixed;
    if ((round & 3) === 3) {
      const turn = (round + 1) >> 2;
      a = (a + schedule[turn]) | 0;
      b = (b + schedule[(turn + 1) % 5]) | 0;
      c = (c + schedule[(turn + 2) % 5]) | 0;
      d = (d + schedule[(turn + 3) % 5] + turn) | 0;
    }
  }
  // Each round swaps b and d, and there is an odd number of rounds.
  words[0] = a;
  words[1] = d;
  words[2] = c;
  words[3] = b;
}

/** The last counter word keeps a key's uses apart. Kernels use 0. */
const DRAWS = 1;
const NAMES = 2;

/** A counter-based random stream. Streams with different names are independent, whatever order they are used in. */
export class Random {
  private readonly words = new Uint32Array(4);
  private drawn = 0;
  private spare = Number.NaN;

  /** The key also seeds the native noise kernel. */
  private constructor(
    readonly key0: number,
    readonly key1: number,
  ) {}

  static fromSeed(seed: number): Random {
    return new Random(seed >>> 0, Math.floor(seed / 2 ** 32) >>> 0);
  }

  /** The stream of that name under this one. It does not depend on what has been drawn. */
  fork(name: string): Random {
    const words = Uint32Array.of(this.key0, this.key1, 0, 0);
    for (let i = 0; i <= name.length; i += 2) {
      const [key0, key1] = words;
      words[0] = name.charCodeAt(i) | (name.charCodeAt(i + 1) << 16);
      words[1] = name.length;
      words[2] = i;
      words[3] = NAMES;
      threefry(words, key0, key1);
    }
    return new Random(words[0], words[1]);
  }

  uint32(): number {
    const { words } = this;
    const lane = this.drawn % 4;
    if (lane === 0) {
      words[0] = this.drawn / 4;
      words[1] = this.drawn / 2 ** 34;
      words[2] = 0;
      words[3] = DRAWS;
      threefry(words, this.key0, this.key1);
    }
    this.drawn++;
    return words[lane];
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return (this.uint32() + 0.5) / 2 ** 32;
  }

  /** Standard normal, by the Box-Muller transform. */
  gaussian(): number {
    const { spare } = this;
    if (!Number.isNaN(spare)) {
      this.spare = Number.NaN;
      return spare;
    }
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    const angle = 2 * Math.PI * this.uniform();
    this.spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }
}
