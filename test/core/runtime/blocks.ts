/** Blocks for the runtime's tests. It is a plugin file, so that worker threads can load it. Samples are whole numbers. */
import { threadId } from "node:worker_threads";
import { boolean, defineBlock, integer, message, number, optional, string } from "iqflow";

const wrap = (value) => value % 251;
const hashed = (hash, value) => (hash * 31 + value) % 1_000_003;
const note = message({ index: integer() });
const block = (name, definition) => defineBlock({ type: `test.${name}`, summary: "A test.", ...definition });
const through = (name, definition) => block(name, { inputs: { in: "real" }, outputs: { out: "real" }, ...definition });

const count = block("count", {
  params: { salt: integer({ default: 0 }), samples: optional(integer()) },
  outputs: { out: "real" },
  plan: () => ({ rate: 1e6 }),
  create: ({ salt, samples = Number.POSITIVE_INFINITY }, { outputs: { out }, finish }) => ({
    work() {
      const [y, length] = [out.samples, Math.min(out.count, samples - out.index)];
      for (let n = 0, index = out.index; n < length; n++, index++) {
        y[n] = wrap(salt + index + Math.floor(index / 97));
        if (index % 89 === 0) out.tag(n, "mark", index);
      }
      out.produce(length);
      if (out.index + length === samples) finish();
    },
  }),
});

const echo = through("echo", {
  params: { lag: integer() },
  create: ({ lag }) => ({
    history: lag,
    process({ in: x }, { out: y }) {
      for (let n = 0; n < y.length; n++) y[n] = wrap(x[n + lag] + 3 * x[n]);
    },
  }),
});

const resample = through("resample", {
  params: { up: integer(), down: integer() },
  plan: ({ up, down }) => ({ interpolation: up, decimation: down }),
  create: ({ up, down }) => ({
    process({ in: x }, { out: y }) {
      for (let n = 0; n < y.length; n++) y[n] = x[Math.floor(n / up) * down + ((n % up) % down)];
    },
  }),
});

/** Looks ahead, and takes an erratic share of what it could. */
const peek = through("peek", {
  params: { ahead: integer() },
  create: ({ ahead }, { inputs: { in: input }, outputs: { out }, random }) => ({
    lookahead: ahead + 1,
    work() {
      const length = Math.ceil(random.uniform() * Math.max(0, Math.min(input.available - ahead, out.count)));
      const [x, y] = [input.samples, out.samples];
      for (let n = 0; n < length; n++) y[n] = wrap(x[n] + x[n + ahead]);
      input.consume(length);
      out.produce(length);
    },
  }),
});

const join = block("join", {
  inputs: { a: "real", b: "real" },
  outputs: { out: "real" },
  create: () => ({
    inPlace: true,
    process({ a, b }, { out: y }) {
      for (let n = 0; n < y.length; n++) y[n] = wrap(a[n] + 2 * b[n]);
    },
  }),
});

const spot = block("spot", {
  params: { every: integer(), latency: number({ unit: "s", default: 0 }) },
  inputs: { in: "real" },
  outputs: { out: note },
  plan: ({ latency }) => ({ latency }),
  create: ({ every }, { inputs, outputs }) => ({
    process({ in: x }) {
      for (let n = 0; n < x.length; n++) if (x[n] % every === 0) outputs.out.emit({ index: x[n] }, inputs.in.timeAt(n));
    },
  }),
});

/** Adds a level that depends on every message so far, and on their order. */
const steer = through("steer", {
  inputs: { in: "real", by: note },
  create() {
    let level = 0;
    return {
      process({ in: x }, { out: y }) {
        for (let n = 0; n < y.length; n++) y[n] = wrap(x[n] + level);
      },
      on: { by: ({ index }) => (level = wrap(3 * level + index + 1)) },
    };
  },
});

/** Passes on half of each number above zero, or with `most`, ends after that many messages. */
const halve = block("halve", {
  params: { latency: number({ unit: "s", default: 0 }), most: optional(integer()) },
  inputs: { in: note },
  outputs: { out: note },
  plan: ({ latency }) => ({ latency }),
  create: ({ most = Number.POSITIVE_INFINITY }, { outputs, finish }) => ({
    on: {
      in({ index }, time) {
        if (index > 0) outputs.out.emit({ index: index >> 1 }, time);
        if (--most === 0) finish();
      },
    },
  }),
});

const record = block("record", {
  inputs: { in: "real" },
  create(_, { inputs: { in: input } }) {
    const seen = { samples: 0, hash: 0, tags: 0 };
    return {
      process({ in: x }) {
        seen.samples += x.length;
        seen.hash = x.reduce(hashed, seen.hash);
        for (const { index, value } of input.tags(x.length)) seen.tags = hashed(hashed(seen.tags, index), value);
      },
      summary: () => seen,
    };
  },
});

/** Multiplies by `gain`, tells which thread it is on, and at sample 1000 does the `mischief` it is given. */
const agent = through("agent", {
  params: {
    gain: number({ default: 1, tunable: true }),
    mischief: optional(string()),
    fussy: boolean({ default: false }),
  },
  create: ({ gain, mischief, fussy }, { inputs, outputs, warn }) => ({
    process({ in: x }, { out: y }) {
      for (let n = 0; n < y.length; n++) y[n] = gain * x[n];
      if (inputs.in.index !== 1000) return;
      if (mischief === "throw") throw new Error("boom");
      if (mischief === "exit") process.exit(3);
      if (mischief === "warn") warn("careful");
      if (mischief === "tag") outputs.out.tag(0, "odd", () => {});
    },
    update(params) {
      if (fussy && params.gain > 5) throw new Error("too much.");
      gain = params.gain;
    },
    summary: () => ({ thread: threadId }),
  }),
});

export default [count, echo, resample, peek, join, spot, steer, halve, record, agent];
