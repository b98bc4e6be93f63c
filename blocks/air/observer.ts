import {
  boolean,
  defineBlock,
  type GraphBlock,
  integer,
  type Message,
  message,
  number,
  string,
} from "../../core/index.ts";
import { kernels } from "../../native/index.ts";
import { AIR, matches } from "../radio/index.ts";
import type { Wire } from "./backend.ts";
import { type Path, pathsOf, type Route } from "./path.ts";
import type { Piece } from "./transmitter.ts";

/** When no message comes to ask about them, pieces are dropped once they are this old and this many. */
const KEEP = { seconds: 1, pieces: 16 };

interface View {
  readonly routes: readonly Route[];
  readonly rate: number;
}

/** Gives an observer its view of a receive stream, and says which of the stream's wires it needs. */
export function bindObserver(block: GraphBlock, wires: readonly Wire[], rate: number): Wire[] {
  const watched = wires.filter(({ route }) => matches(block.params.from as string, route.from));
  block.binding = { routes: watched.map(({ route }) => route), rate } satisfies View;
  return watched;
}

/** Takes apart what several paths bring to one window of samples. */
class Arrivals {
  private readonly native = kernels();
  private readonly product = new Float64Array(2);
  private one = new Float32Array(0);
  private all = new Float32Array(0);

  constructor(private readonly paths: readonly Path[]) {}

  measure(start: number, length: number, withPhasors: boolean): { ideal: number; senders: number; phasors?: Message } {
    if (this.one.length !== 2 * length) [this.one, this.all] = [0, 1].map(() => new Float32Array(2 * length));
    const { one, all, product } = this;
    all.fill(0);
    if (withPhasors) for (const path of this.paths) path.addTo(all, start);
    const total = length * this.rms(all) || 1;
    const phasors: Record<string, [number, number]> = {};
    let ideal = 0;
    let senders = 0;
    for (const path of this.paths) {
      path.addTo(one.fill(0), start);
      const amplitude = this.rms(one);
      ideal += amplitude;
      if (amplitude > 0) senders++;
      if (!withPhasors) continue;
      this.native.correlate(product, one, all);
      phasors[path.route.from] = [product[0] / total, product[1] / total];
    }
    return withPhasors ? { ideal, senders, phasors } : { ideal, senders };
  }

  private rms(x: Float32Array): number {
    this.native.correlate(this.product, x, x);
    return Math.sqrt(this.product[0] / (x.length / 2));
  }
}

export default defineBlock({
  type: "air.observer",
  summary: "Adds the simulator's truth to a measurement of what a radio received.",
  description:
    "For the samples that a message names by `start` and `length`, it adds `senders` (how many were heard), " +
    "`ideal` (the sum of their RMS amplitudes), `coherence` (`rss` over `ideal`) and `phasors` (each one's " +
    "[re, im] against their sum). It watches the radio's first receive stream. Where that radio is not simulated, " +
    "messages pass unchanged. It is for judging a system, so it never belongs in a node's own graph.",
  params: {
    radio: string({ description: "The receiving radio." }),
    from: string({ default: "*", description: "The senders to count: a radio's name or a pattern." }),
    phasors: boolean({ default: true, description: "Whether to add `phasors`." }),
  },
  inputs: { in: message({ start: integer(), length: integer({ minimum: 1 }), rss: number() }), air: AIR },
  outputs: { out: message({}, { open: true }) },
  example: { radio: "receiver", from: "relay*" },
  create({ phasors }, { binding, seed, outputs: { out } }) {
    const view = binding as View | undefined;
    const bySender = pathsOf(view?.routes ?? [], seed);
    const arrivals = view && new Arrivals([...bySender.values()]);
    return {
      on: {
        in(value, time) {
          if (!arrivals) return out.emit(value, time);
          const truth = arrivals.measure(value.start, value.length, phasors);
          for (const path of bySender.values()) path.forget(value.start);
          out.emit({ ...value, coherence: truth.ideal > 0 ? value.rss / truth.ideal : null, ...truth }, time);
        },
        air(value) {
          const piece = value as Piece;
          const path = bySender.get(piece.sender);
          path?.take(piece);
          if (view && path && path.pieces.length > KEEP.pieces) {
            path.forget(Math.min(piece.index - KEEP.seconds * view.rate, path.pieces[1].index));
          }
        },
      },
    };
  },
});
