/** The streams that pages are listening to. Unlike a scope, a listener gets every sample. */
import { Subscription } from "rxjs";
import { ValueError } from "../../block/index.ts";
import { isSound } from "../../bridge.ts";
import type { Run } from "../../runtime/index.ts";
import { Leases } from "./leases.ts";
import type { Requests } from "./protocol.ts";
import { base64 } from "./watches.ts";

const KEPT_SECONDS = 2;

/** The latest samples of one stream, by their index. */
class Ring {
  private readonly samples: Float32Array;
  private first: number | undefined;
  end = 0;

  constructor(rate: number) {
    this.samples = new Float32Array(Math.ceil(KEPT_SECONDS * rate));
  }

  get start(): number {
    return Math.max(this.first ?? Number.POSITIVE_INFINITY, this.end - this.samples.length);
  }

  add(x: Float32Array, index: number): void {
    this.first ??= index;
    for (let n = 0; n < x.length; n++) this.samples[(index + n) % this.samples.length] = x[n];
    this.end = index + x.length;
  }

  slice(from: number, to: number): Float32Array {
    const { samples } = this;
    return new Float32Array(to - from).map((_, n) => samples[(from + n) % samples.length]);
  }
}

export class Listeners {
  private readonly heard = new Leases<{ rings: Ring[]; taps: Subscription; rate: number }>(({ taps }) =>
    taps.unsubscribe(),
  );

  constructor(private readonly run: Run) {}

  listen({ streams, from = 0 }: Requests["listen"]["ask"]): Requests["listen"]["answer"] {
    const { rings, rate } = this.heard.renew(streams.join(" "), () => this.open(streams));
    const end = Math.min(...rings.map((ring) => ring.end));
    const index = Math.min(Math.max(from, ...rings.map(({ start }) => start)), end);
    return { rate, index, channels: rings.map((ring) => base64(ring.slice(index, end))) };
  }

  close(): void {
    this.heard.close();
  }

  private open(streams: readonly string[]): { rings: Ring[]; taps: Subscription; rate: number } {
    const rates = streams.map((name) => {
      const [path, port] = name.split(".");
      const block = this.run.graph.blocks.find((candidate) => candidate.path === path);
      if (block && isSound({ type: block.outputTypes[port ?? Object.keys(block.outputTypes)[0]], rate: block.rate }))
        return block.rate;
      throw new ValueError(`${name} is not a real stream of 4 kHz to 192 kHz.`);
    });
    const rings = rates.map((rate) => new Ring(rate));
    const taps = new Subscription();
    for (const [i, name] of streams.entries()) {
      taps.add(this.run.tap<Float32Array>(name).subscribe(({ samples, index }) => rings[i].add(samples, index)));
    }
    return { rings, taps, rate: rates[0] };
  }
}
