/**
 * Calls every kernel with right and wrong arguments. Run as `node abuse.js ADDON` on a build with sanitizers,
 * it prints how many calls of each were accepted and refused. Every array has a block of the heap to itself.
 */
import { createRequire } from "node:module";
import { CELL, FLOOR_TRACK, GMSK_LOOPS, GMSK_PHASES } from "../../native/kernels.ts";
import { CLOCK, CLOCK_LOOP, EQUALISER_LOOP } from "../../native/links.ts";

const ROUNDS = 400;
let state = 1;
/** A whole number below `count`. */
function draw(count: number): number {
  state = (state * 48271) % 2147483647;
  return state % count;
}
const pick = <T>(choices: readonly T[]): T => choices[draw(choices.length)];

const ODD = [0, -0, -1, 0.5, 1, 2, 3, 2 ** 20, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 53, 2 ** 64, 1e300, -1e300];
const NUMBERS = [...ODD, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];

function floats(length: number): Float32Array {
  const x = new Float32Array(new ArrayBuffer(4 * length));
  for (let i = 0; i < length; i++) x[i] = (i % 7) / 3 - 1;
  return x;
}
const bytes = (length: number): Uint8Array => new Uint8Array(new ArrayBuffer(length));
function doubles(values: ArrayLike<number>): Float64Array {
  const x = new Float64Array(new ArrayBuffer(8 * values.length));
  x.set(values);
  return x;
}

function integers(values: ArrayLike<number>): Int32Array {
  const x = new Int32Array(new ArrayBuffer(4 * values.length));
  x.set(values);
  return x;
}

function clockLoop(): Float64Array {
  const loop = doubles(new Array(CLOCK.size).fill(0));
  const values = {
    period: 2 + draw(30) / 7,
    maxError: 0.04,
    gardner: draw(2),
    slope: 1,

    whole: 9,
    sinceMove: 1e3,
  };
  for (const [name, value] of Object.entries(values)) loop[CLOCK_LOOP[name]] = value;
  return loop;
}

function gmskLoops(): Float64Array {
  const loops = doubles(Object.keys(GMSK_LOOPS).map(() => 0.1));
  loops[GMSK_LOOPS.position] = 3 + draw(9);
  loops[GMSK_LOOPS.period] = 3.37;
  return loops;
}

interface Sizes {
  readonly n: number;
  readonly taps: number;
  readonly width: number;
  readonly down: number;
}

const pair = ({ n }: Sizes): unknown[] => [floats(2 * n), floats(2 * n)];
const reach = ({ n, taps, down }: Sizes): number => Math.max(n - 1, 0) * down + taps;

/** Right arguments, with arrays no longer than they must be. */
const CALLS: Record<string, (sizes: Sizes) => unknown[]> = {
  widen: ({ n, width }) => [floats(n), bytes(n * width), width === 2 ? 0 : 1 + draw(2)],
  narrow: ({ n, width }) => [bytes(n * width), floats(n), width === 2 ? 0 : 1 + draw(2)],
  gain: ({ n }) => [floats(n), floats(n), 2],
  scale: (sizes) => [...pair(sizes), 0.6, 0.8],
  mix: (sizes) => [...pair(sizes), 0.6, 0.8],
  rotate: (sizes) => [...pair(sizes), 0.1, -0.01, draw(1000)],
  rotateSpans: ({ n, taps }) => [floats(2 * (n + 1 + taps)), doubles([n + 1, 0.1, 0.01, 5, taps, 0.2, 0.02, 7])],
  polar: ({ n }) => [floats(2 * n), floats(n)],
  noise: ({ n }) => [floats(2 * n), pick([null, floats(2 * n)]), 1, 2, draw(1000), 1],
  power: ({ n }) => [floats(n), floats(2 * n)],
  zeros: ({ n }) => [floats(n), 0],
  trackFloor: ({ n }) => [new Float64Array(FLOOR_TRACK.recent + 12), floats(3 * n), 0, n],
  moments: ({ n }) => [floats(3 * n), floats(2 * CELL * n)],
  correlate: (sizes) => [doubles([0, 0]), ...pair(sizes)],
  discriminate: ({ n }) => [floats(n), floats(2 * n + 2), 1],
  fir: (s) => [floats(s.n * s.width), floats(reach(s) * s.width), floats(s.taps), s.width, s.down],
  firComplex: (s) => [floats(2 * s.n), floats(2 * reach(s)), floats(2 * s.taps), s.down],
  recurse: ({ n, down, width }) => [
    floats(n * width),
    floats(n * width),
    ...[1, 1, width].map((k) => doubles(floats(k * down))),
    width,
  ],
  transform: ({ n }) => [0, 1, 2].map(() => floats(128 << (n % 7))),
  addTail({ n, taps, width, down }) {
    const [block, parts] = [32 << draw(4), 1 + (taps % 3)];
    const signals = [floats(n * width), floats((n * down + 2 * block) * width)];
    const tables = [floats(4 * block * parts), floats(4 * block), floats(4 * block * parts + 6 * block)];
    return [...signals, ...tables, block, width, down, draw(1000)];
  },
  searchCarriers({ n, taps, down }) {
    const [size, count] = [64 << (n % 3), 1 + (taps % 4)];
    const spectrum = floats(2 * (n + (count - 1) * down + size));
    const tables = [floats(2 * size), floats(size), floats(2 * size), floats(2 * size)];
    return [doubles([0, 0, 0]), spectrum, ...tables, n, down, count];
  },
  misalignment: ({ n }) => [bytes(n)],
  resample({ n, taps, width }) {
    const [rows, start, step] = [1 + draw(8), draw(20), 1 + draw(20)];
    const modulus = pick([rows, 1 + draw(20)]);
    const samples = Math.floor((start + Math.max(n - 1, 0) * step) / modulus) + taps;
    return [floats(n * width), floats(samples * width), floats((rows + 1) * taps), rows, width, start, step, modulus];
  },
  detectGmsk: ({ n, down }) => [
    bytes(n),
    0,
    n,
    floats(6 * n),
    floats(4 * GMSK_PHASES * down),
    1e9,
    gmskLoops(),
    floats(2 * n),
  ],
  map({ n }) {
    const op = draw(8);
    return [floats(n), floats(op > 5 ? 2 * n : n), op, -0.5, 0.5];
  },
  elementary: ({ n, width }) => [floats(n * width), floats(n * width), width, draw(14), 1.5],
  combine: (sizes) => [floats(2 * sizes.n), ...pair(sizes), draw(9)],
  fromPolar: ({ n }) => [floats(2 * n), floats(n), floats(n)],
  allFinite: ({ n }) => [floats(n)],
  move: ({ n, down }) => [
    bytes(n * (down + 3)),
    bytes(n * (down + 1)),
    integers([0, -1, 3, 3, 1, down]),
    down + 3,
    down + 1,
    n,
  ],
  lookUp: ({ n, down }) => [bytes(n * down), bytes(n).fill(255), bytes(256 * down)],
  packBits: ({ n, down }) => [bytes(n), bytes(n * down), down, draw(2)],
  logic: ({ n }) => [bytes(n), bytes(n), bytes(n), draw(3)],
  convert: ({ n }) => [
    ...[0, 1].map(() => pick([floats, bytes, (k) => integers(floats(k))])(n)),
    1e9,
    1,
    -99,
    2 ** 31 - 1,
  ],
  transformFrames({ n, taps }) {
    const size = pick([1 + (taps % 30), 64, 128, 156]);
    const signals = pair({ n: (n % 20) * size });
    return [
      ...signals,
      floats(size),
      floats((size === 156 ? 4 : 2) * size),
      integers(new Array(size).fill(size - 1)),
      floats((size % 64 ? 68 : 4) * size),
      size === 156 ? 12 : 1,
    ];
  },
  foldFrames: (s) => [
    floats(s.n * s.taps),
    floats(reach({ ...s, taps: 3 * s.taps })),
    floats(3 * s.taps),
    s.taps,
    s.down,
  ],
  sumFrames: ({ n, taps, width }) => [floats(n * width), floats(n * width * taps), taps, width],
  peakFrames: ({ n, taps }) => [floats(n), integers(floats(n)), floats(n * taps), taps, pick([1, -1])],
  nearest: ({ n, taps, width }) => [bytes(n), floats(n * width), floats(taps * width), width],
  softBits: ({ n, down, width }) => [floats(n * down), floats(n * width), floats(width << down), width, down, 1],
  viterbi({ n, down }) {
    const states = 32 << draw(4);
    return [
      integers(floats((n + 5) * Math.max(states / 32, 2))),
      floats(n * down),
      floats(2 * states * down),
      floats(states),
      5,
    ];
  },
  traceBack({ n }) {
    const states = 32 << draw(4);
    return [bytes(n), integers(floats((n + 2) * Math.max(states / 32, 2))), states, n + 2, states - 1];
  },
  encodeBits: ({ n, down }) => [bytes(n * down), bytes(n), bytes(4096), bytes(1).fill(down), 0, 0],
  evaluateBytes: ({ n, taps }) => [
    bytes(n % 256),
    bytes(taps).fill(7),
    bytes(510),
    bytes(256).fill(255),
    taps,
    254,
    draw(255),
  ],
  divideBytes: ({ n, taps }) => [bytes(taps), bytes(n).fill(255), bytes(2048 * Math.ceil(taps / 8))],
  recoverClock({ n, width }) {
    const tables = [floats((CLOCK.rows + 1) * 2 * CLOCK.half * width), floats(1344), clockLoop()];
    return [floats(2 * n * width), doubles(floats(n)), floats(3 * n * width), ...tables, 2, n, 0, 1e9];
  },
  equalise(s) {
    const loop = doubles(Object.keys(EQUALISER_LOOP).map(() => 0.25));
    return [
      floats(2 * s.n),
      floats(2 * reach(s)),
      floats(2 * s.taps + 4 * draw(4)),
      floats(32 * s.width),
      floats(draw(9)),
      loop,
      s.taps,
      s.down,
    ];
  },
};

function detached(): Float32Array {
  const x = floats(64);
  structuredClone(x, { transfer: [x.buffer as ArrayBuffer] });
  return x;
}

/** Something else in the place of `right`: another length, other contents, another number or another type. */
function spoil(right: unknown): unknown {
  if (draw(4) === 0) {
    const arrays = [bytes(8), doubles([1, 2]), floats(8), new Int32Array(8), new DataView(new ArrayBuffer(8))];
    return pick([undefined, null, "4", {}, [1, 2], 4n, 4, () => 4, new ArrayBuffer(8), detached(), ...arrays]);
  }
  if (typeof right === "number") return pick([right + 1, right - 1, 2 * right, pick(NUMBERS), pick(NUMBERS)]);
  if (!ArrayBuffer.isView(right)) return right;
  const array = right as Float32Array;
  if (draw(3) === 0) return array.fill(pick(NUMBERS), draw(array.length + 1)).fill(pick(NUMBERS), 0, draw(2));
  const length = Math.max(0, pick([0, 1, array.length >> 1, 2 * array.length, array.length + draw(9) - 4]));
  if (right instanceof Int32Array) return integers(floats(length));
  return right instanceof Uint8Array
    ? bytes(length)
    : right instanceof Float32Array
      ? floats(length)
      : doubles(floats(length));
}

type Kernel = (...args: unknown[]) => unknown;

function abuse(kernel: Kernel, argumentsFor: (sizes: Sizes) => unknown[]): { accepted: number; refused: number } {
  const counts = { accepted: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const n = round < 70 ? round : draw(pick([8, 40, 300]));
    const args = argumentsFor({ n, taps: 1 + draw(pick([4, 150])), width: 1 + draw(2), down: pick([1, 1, 2, 3, 8]) });
    kernel(...args);
    for (let tries = 0; tries < 4; tries++) {
      const wrong = [...args];
      for (const at of [draw(args.length), draw(args.length)].slice(draw(2))) wrong[at] = spoil(args[at]);
      try {
        kernel(...wrong.slice(0, draw(20) === 0 ? draw(args.length) : undefined));
        counts.accepted++;
      } catch (error) {
        if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
        counts.refused++;
      }
    }
  }
  return counts;
}

const sets: Record<string, Record<string, Kernel>> = createRequire(import.meta.url)(process.argv[2]);
const report = Object.entries(sets).flatMap(([set, kernels]) =>
  Object.entries(kernels).map(([name, kernel]) => {
    if (!CALLS[name]) throw new Error(`Add right arguments for the kernel "${name}".`);
    return { set, name, ...abuse(kernel, CALLS[name]) };
  }),
);
console.log(JSON.stringify(report));
