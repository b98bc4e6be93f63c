/** The loop that calls the blocks of one thread in turn. */
import type { MessageLoop } from "./message-loop.ts";
import type { Node } from "./node.ts";
import { step } from "./step.ts";
import { fillOf } from "./summary.ts";

/** The connections to other threads. */
export interface Border {
  /** Passes on what the blocks have made, and takes what has come. True if anything moved. */
  trade(): boolean;
  /** Keeps the thread awake for a moment, since mail is usually near. True if some came. */
  linger(): boolean;
}

/** How often a sweep goes round a circuit again, as long as that moves something. */
const EXTRA_LAPS = 3;

function profiledStep(node: Node): boolean {
  const start = performance.now();
  const changed = step(node);
  node.busy += performance.now() - start;
  node.turns++;
  node.fillSum += fillOf(node);
  return changed;
}

export class Scheduler {
  /** The nodes that have not ended. */
  live: readonly Node[] = [];
  loops: readonly MessageLoop[] = [];
  border: Border | undefined;
  private ended = false;

  constructor(
    public profiling: boolean,
    private readonly fail: (node: Node, error: unknown) => void,
  ) {}

  /** Runs until `deadline`, until a block ends, or until nothing can move. False for the last. */
  slice(deadline: number): boolean {
    do {
      if (!this.sweep() && !this.border?.linger()) return false;
    } while (!this.ended && performance.now() < deadline);
    return true;
  }

  /** Ends these blocks without another call. */
  cut(nodes: readonly Node[]): void {
    for (const node of nodes) node.retire("cut");
    this.live = this.live.filter(({ ending }) => ending === undefined);
  }

  /** Gives every block a turn. True if anything changed. */
  sweep(): boolean {
    const { live, profiling } = this;
    let changed = false;
    this.ended = false;
    for (const loop of this.loops) loop.update();
    for (let i = 0, lastMoved = -1, furthest = -1, laps = 0; i < live.length; i++) {
      const node = live[i];
      try {
        if (profiling ? profiledStep(node) : step(node)) {
          changed = node.moved = true;
          lastMoved = i;
        }
      } catch (error) {
        this.fail(node, error);
        node.retire("quit");
      }
      if (node.ending !== undefined) changed = this.ended = true;
      if (node.circuit === 0 || this.ended) continue;
      if (i > furthest) [furthest, laps] = [i, 0];
      const first = Math.max(i - node.circuit, 0);
      if (lastMoved >= first && laps++ < EXTRA_LAPS) lastMoved = i = first - 1;
    }
    if (this.ended) this.cut([]);
    return this.border?.trade() || changed;
  }
}
