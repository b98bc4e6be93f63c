/** Builds a random graph together with what it must give, worked out on whole arrays with no scheduler. */
import { packageFile, Random } from "../../../core/index.ts";

export const TEST_BLOCKS = packageFile("test", "core", "runtime", "blocks.ts");
/** What never ends is modelled for this many microseconds, and never read beyond a small part of them. */
const ENDLESS_US = 40_000;

const wrap = (value) => value % 251;
const list = (length, value) => Array.from({ length: Math.max(length, 0) }, (_, n) => value(n));
/** The rate is 1 MHz·up/down. */
const timeOf = ({ up, down }, n) => Math.floor((n * 1000 * down) / up);
/** By time, and then in the order of the connections. */
const merged = (...queues) => queues.flat().sort((a, b) => a.time - b.time);

class Builder {
  blocks = {};
  connect = [];
  streams = [];
  queues = [];
  read = new Set();

  constructor(
    readonly random: Random,
    readonly durationUs?: number,
  ) {}

  whole(least, most) {
    return least + (this.random.uint32() % (most - least + 1));
  }

  pick(options) {
    return options[this.whole(0, options.length - 1)];
  }

  /** Adds a block, fed at each port by the outputs listed. */
  add(type, params, feeds = {}) {
    const name = `b${Object.keys(this.blocks).length}`;
    this.blocks[name] = { type, ...params };
    for (const [port, outputs] of Object.entries(feeds)) {
      for (const output of [outputs].flat()) {
        this.connect.push(`${output.name} -> ${name}.${port}`);
        this.read.add(output.name);
      }
    }
    return name;
  }

  derive(x, name, values, more = {}) {
    this.streams.push({ ...x, name, values, ...more });
    return this.streams.at(-1);
  }

  source() {
    const [salt, samples] = [this.whole(0, 250), this.pick([undefined, 0, this.whole(1, 40), this.whole(500, 3000)])];
    const length = Math.min(samples ?? ENDLESS_US, this.durationUs ?? ENDLESS_US);
    const values = list(length, (n) => wrap(salt + n + Math.floor(n / 97)));
    const endless = samples === undefined && this.durationUs === undefined;
    this.derive({ up: 1, down: 1, endless }, this.add("test.count", { salt, samples }), values);
  }

  echo(x) {
    const lag = this.pick([1, 17, 300]);
    const values = x.values.map((value, n) => wrap(value + 3 * (x.values[n - lag] ?? 0)));
    this.derive(x, this.add("test.echo", { lag }, { in: x }), values);
  }

  resample(x) {
    const [up, down] = [this.whole(1, x.up > 2 ? 1 : 3), this.whole(1, x.down > 2 ? 1 : 5)];
    const length = Math.floor(x.values.length / down) * up;
    const values = list(length, (n) => x.values[Math.floor(n / up) * down + ((n % up) % down)]);
    this.derive(x, this.add("test.resample", { up, down }, { in: x }), values, { up: x.up * up, down: x.down * down });
  }

  peek(x) {
    const ahead = this.pick([0, 5, 100]);
    const values = list(x.values.length - ahead, (n) => wrap(x.values[n] + x.values[n + ahead]));
    this.derive(x, this.add("test.peek", { ahead }, { in: x }), values);
  }

  delay(x) {
    const samples = this.pick([0, 3, 400]);
    this.derive(x, this.add("stream.delay", { samples }, { in: x }), [...list(samples, () => 0), ...x.values]);
  }

  head(x) {
    const samples = Math.floor((this.whole(0, 2500) * x.up) / x.down);
    return this.derive(x, this.add("stream.head", { samples }, { in: x }), x.values.slice(0, samples), {
      endless: false,
    });
  }

  join(a) {
    const b = this.pick(this.streams.filter(({ up, down }) => up * a.down === a.up * down));
    const values = list(Math.min(a.values.length, b.values.length), (n) => wrap(a.values[n] + 2 * b.values[n]));
    this.derive(a, this.add("test.join", {}, { a, b }), values, { endless: a.endless && b.endless });
  }

  streamLoop(x) {
    const samples = this.pick([1, 30, 300]);
    const name = this.add("test.join", {}, { a: x });
    this.connect.push(`${this.add("stream.delay", { samples }, { in: { name } })} -> ${name}.b`);
    const values = [];
    for (const [n, value] of x.values.entries()) values.push(wrap(value + 2 * (values[n - samples] ?? 0)));
    this.read.delete(name);
    this.derive(x, name, values);
  }

  spot(x) {
    const every = this.pick([1, 7, 100]);
    const notes = x.values.flatMap((index, n) => (index % every === 0 ? [{ index, time: timeOf(x, n) }] : []));
    this.queues.push({ name: this.add("test.spot", { every }, { in: x }), notes, endless: x.endless });
  }

  strobe() {
    const [period, messages] = [this.pick([1, 13, 700]), this.pick([undefined, this.whole(1, 3)])];
    const length = Math.min(messages ?? ENDLESS_US, Math.ceil((this.durationUs ?? ENDLESS_US) / period));
    const name = this.add("message.strobe", { period: `${period} us`, messages });
    const notes = list(length, (index) => ({ index, time: 1000 * period * index }));
    this.queues.push({ name, notes, endless: messages === undefined && this.durationUs === undefined });
  }

  /** Steered by other blocks' messages, and half the time by what it puts out itself. */
  steer(x) {
    const by = [...new Set([this.pick(this.queues), this.pick(this.queues)])];
    const name = this.add("test.steer", {}, { in: x, by });
    const latency = this.pick([undefined, undefined, 20_000, 1_000_000]);
    if (latency) {
      const spot = this.add("test.spot", { every: 5, latency: latency / 1e9 }, { in: { name } });
      this.connect.push(`${spot} -> ${name}.by`);
      this.read.delete(name);
    }
    const [others, own] = [merged(...by.map(({ notes }) => notes)), []];
    let [level, i, j] = [0, 0, 0];
    const values = x.values.map((value, n) => {
      const time = timeOf(x, n);
      while (others[i]?.time <= time || own[j]?.time <= time) {
        const note = others[i]?.time <= (own[j]?.time ?? time) ? others[i++] : own[j++];
        level = wrap(3 * level + note.index + 1);
      }
      const index = wrap(value + level);
      if (latency && index % 5 === 0) own.push({ index, time: time + latency });
      return index;
    });
    this.derive(x, name, values);
  }

  /** Ends early, after some messages. */
  taper() {
    const [from, most] = [this.pick(this.queues), this.whole(1, 3)];
    // Among messages that never end, it might wait for ever for one that does not come.
    if (from.endless && !(from.notes[most - 1]?.time < 3e6)) return;
    const kept = from.notes.slice(0, most).filter(({ index }) => index > 0);
    const notes = kept.map(({ index, time }) => ({ index: index >> 1, time }));
    this.queues.push({ name: this.add("test.halve", { most }, { in: from }), notes, endless: false });
  }

  messageLoop() {
    const [from, latency] = [this.pick(this.queues), this.pick([10_007, 1_000_003])];
    if (from.notes.length > 1000) return;
    const name = this.add("test.halve", { latency: latency / 1e9 }, { in: from });
    this.connect.push(`${name} -> ${name}.in`);
    const end = 1000 * (this.durationUs ?? Number.POSITIVE_INFINITY);
    const notes = [];
    for (let i = 0, j = 0; i < from.notes.length || j < notes.length; ) {
      const outside = from.notes[i]?.time <= (notes[j]?.time ?? Number.POSITIVE_INFINITY);
      const { index, time } = outside ? from.notes[i++] : notes[j++];
      if (index > 0 && time < end) notes.push({ index: index >> 1, time: time + latency });
    }
    this.queues.push({ name, notes, endless: from.endless });
  }

  /** Gives every loose end a sink, and says what each must get. */
  finish() {
    const records = {};
    const probes = [];
    for (const queue of this.queues) {
      const wanted = !this.read.has(queue.name) || this.whole(0, 2) === 0;
      if (!wanted) continue;
      if (queue.endless) this.steerBy(queue);
      else {
        const probe = this.add("probe", {}, { in: queue });
        probes.push(queue.notes.map(({ index, time }) => ({ time: time / 1e9, probe, index })));
      }
    }
    for (const loose of this.streams.filter(({ name }) => !this.read.has(name) || this.whole(0, 4) === 0)) {
      const { values, name } = loose.endless ? this.head(loose) : loose;
      const hash = values.reduce((sum, value) => (sum * 31 + value) % 1_000_003, 0);
      records[this.add("test.record", {}, { in: { name } })] = { samples: values.length, hash };
    }
    return { records, events: merged(...probes) };
  }

  steerBy(queue) {
    const all = this.queues;
    this.queues = [queue];
    this.steer(this.streams[0]);
    this.queues = all;
  }
}

const STEPS = "source echo resample peek delay head join join streamLoop spot strobe steer steer taper messageLoop";

export function randomGraph(seed: number) {
  const random = Random.fromSeed(seed);
  const builder = new Builder(random, random.uniform() < 0.3 ? 500 + (random.uint32() % 2000) : undefined);
  builder.source();
  builder.strobe();
  for (let steps = builder.whole(2, 14); steps > 0; steps--) {
    builder[builder.pick(STEPS.split(" "))](builder.pick(builder.streams));
  }
  const expected = builder.finish();
  const { blocks, connect, durationUs } = builder;
  const description = JSON.parse(JSON.stringify({ plugins: [TEST_BLOCKS], blocks, connect }));
  return { description, duration: durationUs && durationUs / 1e6, expected };
}
