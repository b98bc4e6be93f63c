/** The loop that calls every block in turn, on one thread. */
import type { EventLog } from "./events.ts";
import { RunError } from "./failure.ts";
import type { Node } from "./node.ts";
import { describeStall, relieve } from "./stall.ts";
import { step } from "./step.ts";
import { fillOf } from "./summary.ts";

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
  live: readonly Node[];
  /** The first thing that went wrong. */
  failure: RunError | undefined;
  profiling = false;
  private sinkEnded = false;

  constructor(
    nodes: readonly Node[],
    private readonly events: EventLog,
  ) {
    this.live = nodes;
  }

  /** Runs until `deadline` or until nothing can move. Gives the milliseconds to sleep: 0 if there is more to do. */
  slice(deadline: number): number {
    while (this.live.length > 0) {
      if (!this.sweep()) {
        this.events.release();
        if (this.sweep() || relieve(this.live)) return 0;
        const sleep = this.live.reduce((ms, { waiting }) => Math.min(ms, waiting ?? ms), Number.POSITIVE_INFINITY);
        if (sleep < Number.POSITIVE_INFINITY) return sleep;
        if (this.events.grow()) return 0;
        this.failure ??= new RunError(describeStall(this.live));
        this.abandon();
      }
      if (this.events.crowded || performance.now() >= deadline) break;
    }
    return 0;
  }

  /** Ends every block at once. */
  abandon(): void {
    for (const node of this.live) node.retire();
    this.live = [];
  }

  /** Stops the sources, so that what is under way drains into the sinks. */
  private fail(node: Node, error: unknown): void {
    this.failure ??= new RunError(error, node.block.path);
    node.host.stopping = true;
    node.retire();
  }

  private sweep(): boolean {
    let changed = false;
    let ended = false;
    let driven = false;
    for (const node of this.live) {
      try {
        if (this.profiling ? profiledStep(node) : step(node)) changed = true;
      } catch (error) {
        this.fail(node, error);
      }
      ended ||= node.done;
      driven ||= node.hasStreams || node.instance.tick !== undefined;
    }
    if (!driven && !ended) ended = this.endMessageLoop();
    if (ended) this.prune();
    return changed || ended;
  }

  /** With the sources gone, a loop of messages ends when it is empty, past the run's end, or told to stop. */
  private endMessageLoop(): boolean {
    const { host } = this.live[0];
    const next = this.live.reduce((time, { inbox }) => Math.min(time, inbox.next()), Number.POSITIVE_INFINITY);
    if (next < host.endTime && !host.stopping) return false;
    // Going upstream for as many steps as there are nodes ends inside a loop, if there is one.
    let node: Node | undefined = this.live[0];
    for (let i = 0; node && i < this.live.length; i++) node = node.producers().find(({ done }) => !done);
    if (!node) return false;
    try {
      node.finish(Math.min(node.horizon, host.endTime));
    } catch (error) {
      this.fail(node, error);
    }
    return true;
  }

  /** Ends the blocks whose output can no longer reach a sink. */
  private prune(): void {
    const isSink = ({ writers, outlets }: Node): boolean => ![...writers, ...outlets].some((port) => port.connected);
    const needed = new Set(this.live.filter((node) => !node.done && isSink(node)));
    // A simulated network may have no sink but its radios' events, so nothing is cut until a sink has ended.
    this.sinkEnded ||= this.live.some((node) => node.done && (isSink(node) || node.readers.some((r) => !r.ended)));
    for (const node of needed) for (const producer of node.producers()) if (!producer.done) needed.add(producer);
    if (this.sinkEnded) for (const node of this.live) if (!needed.has(node)) node.retire();
    this.live = this.live.filter(({ done }) => !done);
  }
}
