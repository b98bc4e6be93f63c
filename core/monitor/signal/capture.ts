/** Takes sweeps from a running graph. It listens only while it is armed, so between sweeps it costs nothing. */
import { Subscription } from "rxjs";
import {
  elementOf,
  frameLengthOf,
  type ItemType,
  type StreamType,
  toSeconds,
  ValueError,
  widthOf,
} from "../../block/index.ts";
import type { Chunk, Run } from "../../runtime/index.ts";
import { defaultSamples, MOST_SAMPLES, type Sweep, type SweepSpec } from "./sweep.ts";
import { PIECE, Track } from "./track.ts";
import { BurstTrigger } from "./trigger.ts";
import { spectrumOf } from "./welch.ts";

/** The share of a sweep that comes before its burst. */
const PRETRIGGER = 0.1;
/** A stream that trails the first by more samples than this has ended, and is not waited for. */
const PATIENCE = 2 ** 17;

/** Frames are shown one after another, and integers as real numbers. */
function asSamples({ type, rate }: { type: ItemType; rate: number }): { type: StreamType; rate: number } {
  const element = elementOf(type);
  return {
    type: element === "int16" || element === "int32" ? "real" : element,
    rate: rate * (frameLengthOf(type) || 1),
  };
}

function asChunk(chunk: Chunk): Chunk {
  const length = frameLengthOf(chunk.type) || 1;
  const tags = length === 1 ? chunk.tags : chunk.tags.map((tag) => ({ ...tag, index: tag.index * length }));
  return { ...chunk, ...asSamples(chunk), index: chunk.index * length, tags };
}

export class Capture {
  private readonly tracks: readonly Track[];
  private readonly span: number;
  private readonly before: number;
  private readonly burst: BurstTrigger | undefined;
  private listening: Subscription | undefined;
  private origin: number | undefined;
  private budget = 0;
  private notBefore = 0;

  /** `take` gets each sweep. It gives the stream time from which to take the next, or nothing to disarm. */
  constructor(
    private readonly run: Run,
    private readonly spec: SweepSpec,
    private readonly take: (sweep: Sweep) => number | undefined,
  ) {
    const outputs = spec.streams.map((name) => {
      const [path, port] = name.split(".");
      const block = run.graph.blocks.find((candidate) => candidate.path === path);
      const ports = Object.keys(block?.outputs ?? {}).filter((output) => block?.outputTypes[output]);
      if (!block || !ports.includes(port ?? ports[0])) throw new ValueError(`${name} is not a stream of this graph.`);
      return asSamples({ type: block.outputTypes[port ?? ports[0]], rate: block.rate });
    });
    const fastest = Math.max(...outputs.map(({ rate }) => rate));
    const asked = spec.span ?? defaultSamples(outputs[0].rate) / outputs[0].rate;
    this.span = Math.max(2 / fastest, Math.min(asked, MOST_SAMPLES / fastest));
    this.tracks = outputs.map(({ type, rate }) => new Track(type, rate, this.span));
    this.burst = spec.trigger === "burst" ? new BurstTrigger(spec.level) : undefined;
    this.before = this.burst ? PRETRIGGER * this.span : 0;
  }

  /** Listens for the next sweep. It gives up if `budget` more samples pass without a burst. */
  arm(budget: number): void {
    this.budget = budget;
    if (this.listening) return;
    this.restart();
    const listening = new Subscription();
    this.listening = listening;
    for (const [i, name] of this.spec.streams.entries()) {
      listening.add(this.run.tap(name).subscribe((chunk) => this.add(this.tracks[i], asChunk(chunk))));
    }
  }

  disarm(): void {
    this.listening?.unsubscribe();
    this.listening = undefined;
  }

  /** What there is of the sweep under way, for streams that ended before filling one. */
  partial(): Sweep | undefined {
    const { origin, before, span } = this;
    if (origin === undefined) return undefined;
    const { bins } = this.spec;
    const cuts = this.tracks.map((track) => track.cut(origin - before, origin - before + span, origin));
    const traces = bins ? cuts.map((trace) => ({ ...trace, spectrum: spectrumOf(trace, bins) })) : cuts;
    return { origin, from: 0 - before, to: span - before, traces };
  }

  private restart(): void {
    this.origin = undefined;
    this.burst?.reset();
    for (const track of this.tracks) track.clear();
  }

  private add(track: Track, chunk: Chunk): void {
    const count = chunk.samples.length / widthOf(chunk.type);
    track.rate = chunk.rate;
    const leads = track === this.tracks[0];
    for (let from = 0, to = 0; from < count && this.listening; from = to) {
      const time = toSeconds(chunk.time) + from / track.rate;
      const end = (this.origin ?? Number.POSITIVE_INFINITY) - this.before + this.span;
      const wanted = Math.round(((time < this.notBefore ? this.notBefore : end) - time) * track.rate);
      // A step stops at the end of the sweep, so the next sweep does not depend on the size of the chunks.
      const step = this.origin === undefined ? Math.min(PIECE, Math.ceil(this.span * track.rate * 0.8)) : PIECE;
      to = Math.min(count, from + (wanted > 0 ? Math.min(wanted, step) : step));
      if (time < this.notBefore && wanted > 0) continue;
      if (!track.reaches(end)) track.append(chunk, from, to);
      if (this.origin === undefined && !this.burst) this.origin = this.untriggered();
      if (this.origin === undefined && this.burst && leads) {
        const found = this.burst.find(chunk, from, to);
        this.budget -= to - from;
        if (found >= 0) this.origin = time + (found - from) / track.rate;
        else if (this.budget <= 0) this.disarm();
      }
      if (this.tracks.every((one) => one.reaches(end)) || (leads && wanted < -PATIENCE)) this.finish();
    }
  }

  /** The first time that every stream has, rounded up to a whole number of spans for the `period` trigger. */
  private untriggered(): number | undefined {
    const heard = this.tracks.filter(({ count }) => count > 0);
    if (heard.length < this.tracks.length && this.tracks[0].count < 2 * PIECE) return undefined;
    const earliest = Math.max(0, ...heard.map(({ start }) => start));
    return this.spec.trigger === "period" ? Math.max(0, Math.ceil(earliest / this.span - 1e-6)) * this.span : earliest;
  }

  private finish(): void {
    const next = this.take(this.partial() as Sweep);
    this.restart();
    if (next === undefined) this.disarm();
    else this.notBefore = next;
  }
}
