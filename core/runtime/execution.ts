/** The life of a run: build, start, watch, close and sum up, over the engines of all its threads. */
import type { Subject } from "rxjs";
import { toSeconds } from "../block/index.ts";
import { type Graph, Problems, resolveRates } from "../graph/index.ts";
import { Engine, type Listener, type Settings } from "./engine.ts";
import { EventLog, MAX_WARNINGS, type RunEvent } from "./events.ts";
import { RunError } from "./failure.ts";
import { visitingOrder } from "./network.ts";
import type { Tracked } from "./node.ts";
import type { Part } from "./part.ts";
import { Pruner } from "./pruning.ts";
import type { Change } from "./retune.ts";
import {
  addFigures,
  type BlockStats,
  type Figures,
  finalTimeOf,
  type Progress,
  type RunStatus,
  type Summary,
  statsOf,
  streamTimeOf,
} from "./summary.ts";
import { Supervisor } from "./supervisor.ts";
import type { Crew } from "./threads/crew.ts";

export interface Subjects {
  readonly events: Subject<RunEvent>;
  readonly warnings: Subject<string>;
  readonly progress: Subject<Progress>;
  readonly status: Subject<RunStatus>;
}

const PROGRESS_MS = 100;
/** The order of warnings that come from no block. */
const NO_BLOCK = -1;

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export class Execution {
  /** Settles once the blocks exist, or cannot be made. */
  readonly ready: Promise<void>;
  /** In the graph's order. */
  blocks: readonly Tracked[] = [];
  private readonly log = new EventLog((event) => this.subjects.events.next(event));
  private readonly warned = new Map<string, number>();
  private readonly taps = new Map<number, (value: unknown) => void>();
  private readonly listener: Listener = {
    event: (order, name, fields, time) => this.log.add(order, name, fields, time),
    warn: (order, text) => this.warn(order, text),
    fail: (error) => this.fail(error),
    tapped: (tap, value) => this.taps.get(tap)?.(value),
    turned: (idle) => this.supervisor?.review(idle),
  };
  private readonly engine: Engine;
  private parts: readonly Part[];
  private crew: Crew | undefined;
  private supervisor: Supervisor | undefined;
  /** The blocks in visiting order. */
  private visited: readonly Tracked[] = [];
  /** The first thing that went wrong. */
  private failure: RunError | undefined;
  private stopping = false;
  private speed = Number.POSITIVE_INFINITY;
  private tapCount = 0;
  private began = 0;

  constructor(
    private readonly graph: Graph,
    private readonly settings: Settings,
    threads: number,
    private readonly subjects: Subjects,
  ) {
    this.engine = new Engine(settings, this.listener);
    this.parts = [this.engine];
    this.ready = nextTurn().then(() => this.attempt(() => this.build(threads)));
  }

  async execute(): Promise<Summary> {
    await this.ready;
    await nextTurn();
    // Sources open first, so that a missing input leaves every output file as it was.
    for (const sources of [true, false]) if (!this.failure) await this.everywhere((part) => part.start(sources));
    this.began = performance.now();
    const pruner = new Pruner(this.graph, this.blocks);
    if (!this.failure) await this.attempt(() => this.supervise(pruner));
    const { blocks, stopping, settings } = this;
    const reached = stopping ? streamTimeOf(blocks) : finalTimeOf(blocks, [...pruner.sinks], settings.endTime);
    const progress = this.measure(reached);
    await this.everywhere((part) => part.halt());
    this.log.release();
    const figures = new Map<number, Figures>();
    await this.everywhere(async (part) => {
      for (const [order, own] of await part.close()) figures.set(order, own);
    });
    this.crew?.dismiss(!this.failure);
    this.parts = [this.engine];
    for (const service of this.graph.services) await this.attempt(() => service.close?.());
    this.log.release();
    return this.conclude(progress, figures);
  }

  pace(speed: number): void {
    this.speed = speed;
    for (const part of this.parts) part.pace(speed, streamTimeOf(this.blocks));
  }

  profile(on: boolean): void {
    void this.ready.then(() => {
      for (const part of this.parts) part.profile(on || this.settings.profile);
    });
  }

  stop(): void {
    if (this.stopping) return;
    this.stopping = true;
    // An observer of a tap or an event may be the caller, in the middle of a block's turn.
    if (this.supervisor) queueMicrotask(() => this.drain());
  }

  /** Gives the function that ends the tap. */
  tap(order: number, port: string, next: (value: unknown) => void): () => void {
    const tap = this.tapCount++;
    this.taps.set(tap, next);
    for (const part of this.parts) part.tap(tap, order, port);
    return () => {
      this.taps.delete(tap);
      for (const part of this.parts) part.untap(tap);
    };
  }

  /** Makes all the changes, or throws and makes none. */
  async change(changes: readonly Change[]): Promise<void> {
    const { parts, blocks } = this;
    const undo = changes.map(([order]): Change => [order, blocks[order].params]);
    for (const part of parts) await part.change(changes, false);
    for (const [i, part] of parts.entries()) {
      try {
        await part.change(changes, true);
      } catch (error) {
        for (const changed of parts.slice(0, i)) await changed.change(undo, true);
        throw error;
      }
    }
    for (const [order, params] of changes) blocks[order].params = params;
  }

  stats(): BlockStats[] {
    const own = new Map<Tracked, BlockStats>(this.engine.nodes.map((node) => [node, statsOf(node)]));
    return this.visited.flatMap((block) => own.get(block) ?? this.crew?.statsOf(block.order) ?? []);
  }

  private async build(threads: number): Promise<void> {
    const { graph, engine, listener } = this;
    const warn = (text: string): void => this.warn(NO_BLOCK, text);
    for (const service of graph.services) await service.open?.({ warn });
    if (graph.services.some(({ open }) => open)) {
      const problems = new Problems();
      resolveRates(graph.blocks, graph.connections, problems);
      problems.raise();
    }
    const order = visitingOrder(graph);
    if (threads > 1) this.crew = (await import("./threads/crew.ts")).hire(graph, threads, listener, warn);
    if (this.crew) await this.crew.build(engine, this.settings);
    else engine.build(graph, order);
    const tracked = new Map([...engine.nodes, ...(this.crew?.mirrors ?? [])].map((one) => [one.block, one as Tracked]));
    this.blocks = graph.blocks.map((block) => tracked.get(block) as Tracked);
    this.visited = order.map((block) => tracked.get(block) as Tracked);
    this.parts = [engine, ...(this.crew?.parts ?? [])];
    this.log.watch(this.blocks);
    this.pace(this.speed);
  }

  private async supervise(pruner: Pruner): Promise<void> {
    const supervisor = new Supervisor(this.parts, this.blocks, pruner, this.log);
    this.subjects.status.next("running");
    this.supervisor = supervisor;
    if (this.stopping) this.drain();
    const timer = setInterval(() => this.subjects.progress.next(this.measure(streamTimeOf(this.blocks))), PROGRESS_MS);
    // This thread last, since it sets to work at once.
    for (const part of this.parts.toReversed()) void this.attempt(() => part.run(), supervisor);
    try {
      await supervisor.watch();
    } finally {
      clearInterval(timer);
      supervisor.abandon();
      this.supervisor = undefined;
    }
  }

  private drain(): void {
    this.supervisor?.stop();
    if (this.supervisor) this.subjects.status.next("stopping");
  }

  private async everywhere(action: (part: Part) => unknown): Promise<void> {
    await Promise.all(this.parts.map((part) => this.attempt(() => action(part))));
  }

  /** If the action fails the run does, and if it had a `watcher`, there is nothing left to wait for. */
  private async attempt(action: () => unknown, watcher?: Supervisor): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.fail(error instanceof RunError ? error : new RunError(error));
      watcher?.abandon();
    }
  }

  private fail(error: RunError): void {
    this.failure ??= error;
    this.stop();
  }

  private warn(order: number, text: string): void {
    if (this.warned.has(text) || this.warned.size >= MAX_WARNINGS) return;
    this.warned.set(text, order);
    this.subjects.warnings.next(text);
  }

  private measure(reached: number): Progress {
    const [streamTime, wallTime] = [toSeconds(reached), (performance.now() - this.began) / 1000];
    return { streamTime, wallTime, speed: streamTime / wallTime };
  }

  private conclude(progress: Progress, figures: ReadonlyMap<number, Figures>): Summary {
    const { failure, subjects } = this;
    const status = failure ? "failed" : this.stopping ? "stopped" : "finished";
    const blocks: Record<string, Figures> = {};
    for (const { block, order } of this.visited.toSorted((a, b) => Number(b.isSource) - Number(a.isSource))) {
      const own = figures.get(order) ?? {};
      if (Object.keys(own).length > 0) blocks[block.path] = own;
    }
    const warnings = [...this.warned].sort(([, a], [, b]) => a - b).map(([text]) => text);
    const summary: Summary = {
      ...{ status, seed: this.settings.seed, ...progress },
      ...{ figures: addFigures(blocks), blocks, warnings },
    };
    subjects.status.next(status);
    for (const subject of Object.values(subjects)) subject.complete();
    if (!failure) return summary;
    failure.summary = summary;
    throw failure;
  }
}
