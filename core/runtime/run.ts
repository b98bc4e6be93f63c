/** A running graph, as a program sees it. */
import { BehaviorSubject, filter, Observable, Subject, takeUntil } from "rxjs";
import { inUnit, type Message, Random, suggest, type Time, toTime, ValueError } from "../block/index.ts";
import { type Graph, loadGraph, Problems, resolveRates } from "../graph/index.ts";
import { EventLog, type RunEvent } from "./events.ts";
import { RunError } from "./failure.ts";
import { allocateBuffers, wire } from "./network.ts";
import type { Host, Node } from "./node.ts";
import { Pacer } from "./pacer.ts";
import { applyChanges, blockChange, graphChanges } from "./retune.ts";
import { Scheduler } from "./scheduler.ts";
import {
  addFigures,
  type BlockStats,
  type Figures,
  type Progress,
  type Summary,
  statsOf,
  streamTimeOf,
} from "./summary.ts";
import type { Chunk } from "./writer.ts";

export interface RunOptions {
  /** 1 by default. */
  readonly seed?: number;
  /** Stream time at which the sources end: seconds, or text such as `30 s`. */
  readonly duration?: number | string;
  /** The most samples a block makes in one call. It changes speed, never results. */
  readonly chunk?: number;
  /** Holds the run to this many times real time. 0 starts it paused. */
  readonly speed?: number;
  /** Measures the time spent in each block. */
  readonly profile?: boolean;
}

export type RunStatus = "starting" | "running" | "stopping" | Summary["status"];

export const DEFAULT_CHUNK = 4096;
export const MAX_CHUNK = 2 ** 20;
/** The scheduler yields to the event loop this often. */
const SLICE_MS = 4;
const PROGRESS_MS = 100;
/** After `stop`, blocks that still wait for the outside world after this long are closed as they are. */
const DRAIN_MS = 2000;
const MAX_WARNINGS = 1000;

export class Run {
  /** Every event, in order of time. */
  readonly events: Observable<RunEvent>;
  readonly warnings: Observable<string>;
  /** About ten times a second. */
  readonly progress: Observable<Progress>;
  readonly status: Observable<RunStatus>;
  /** Settles once every block has closed. Rejects with a RunError. */
  readonly done: Promise<Summary>;
  /** Seconds of stream time it will run for, if that is set. */
  readonly duration: number | undefined;
  private readonly subjects = {
    events: new Subject<RunEvent>(),
    warnings: new Subject<string>(),
    progress: new Subject<Progress>(),
    status: new BehaviorSubject<RunStatus>("starting"),
  };
  private readonly log = new EventLog((event) => this.subjects.events.next(event));
  private readonly pacer = new Pacer();
  private readonly warned = new Set<string>();
  private readonly host: Host;
  /** Settles once the blocks exist, or cannot be made. */
  private readonly ready: Promise<unknown>;
  private nodes: readonly Node[] = [];
  private scheduler = new Scheduler([], this.log);
  private changing: Promise<unknown> = Promise.resolve();
  private began = 0;

  /** It begins on the next turn of the event loop, so what subscribes at once misses nothing. */
  constructor(
    public graph: Graph,
    private readonly options: RunOptions = {},
  ) {
    const { seed = 1, chunk = DEFAULT_CHUNK, duration = graph.duration } = options;
    if (!Number.isSafeInteger(seed)) throw new ValueError(`The seed must be a whole number, not ${seed}.`);
    if (!Number.isInteger(chunk) || chunk < 1 || chunk > MAX_CHUNK) {
      throw new ValueError(`The chunk must be a whole number from 1 to ${MAX_CHUNK}, not ${chunk}.`);
    }
    this.duration = duration === undefined ? undefined : inUnit(duration, "s");
    if (!((this.duration ?? 0) >= 0)) throw new ValueError(`The duration cannot be ${duration}.`);
    this.host = {
      ...{ seed, chunk, random: Random.fromSeed(seed), stopping: false, paceTime: 0 },
      endTime: this.duration === undefined ? Number.POSITIVE_INFINITY : toTime(this.duration),
      event: (node, name, fields, time) => this.log.add(node, name, fields, time),
      warn: (path, text) => this.warn(`${path}: ${text}`),
      wake: () => this.pacer.wake(),
    };
    this.events = this.subjects.events.asObservable();
    this.warnings = this.subjects.warnings.asObservable();
    this.progress = this.subjects.progress.asObservable();
    this.status = this.subjects.status.asObservable();
    const built = this.pacer.sleep(0).then(() => this.build());
    this.ready = built.catch(() => {});
    this.done = this.execute(built);
    // A program may learn of a failure from `status` alone.
    this.done.catch(() => {});
  }

  /** The events of one name. */
  probe(name: string): Observable<RunEvent> {
    return this.events.pipe(filter(({ probe }) => probe === name));
  }

  /** Copies of the samples that leave `path` or `path.port`. Watching changes nothing. */
  tap(output: string): Observable<Chunk> {
    return this.observe(output, "stream", (node, port, next) => {
      const taps = node.writers.find(({ name }) => name === port)?.taps.add(next);
      return () => taps?.delete(next);
    });
  }

  /** The messages that leave `path` or `path.port`. */
  tapMessages(output: string): Observable<{ value: Message; time: Time }> {
    return this.observe(output, "message", (node, port, next) => {
      const listener = (value: Message, time: Time): void => next({ value, time });
      const taps = node.outlets.find(({ name }) => name === port)?.taps.add(listener);
      return () => taps?.delete(listener);
    });
  }

  /**
   * Changes a parameter of the graph (`gain`) or of one block (`relay[0]/amplify.gain`), from the next sample on.
   * Rejects, and changes nothing, if the value is wrong or something it affects is not tunable.
   */
  set(name: string, value: unknown): Promise<void> {
    const change = Promise.all([this.ready, this.changing]).then(async () => {
      const dot = name.lastIndexOf(".");
      if (dot >= 0) return applyChanges([blockChange(this.nodeAt(name.slice(0, dot)), name.slice(dot + 1), value)]);
      const { source, options } = this.graph;
      const changed = await loadGraph(source, { ...options, set: { ...options.set, [name]: value } });
      applyChanges(graphChanges(this.nodes, this.graph, changed));
      this.graph = { ...changed, services: this.graph.services };
    });
    this.changing = change.catch(() => {});
    return change;
  }

  /** The present parameters of a block. */
  paramsOf(path: string): Readonly<Record<string, unknown>> {
    return this.nodeAt(path).params;
  }

  /** Holds the run to `speed` times real time: 0 pauses it, Infinity frees it. */
  pace(speed: number): void {
    this.pacer.set(speed, toTime(streamTimeOf(this.nodes)));
  }

  /** Turns the measuring of each block's time on or off. A run started with `profile` always measures. */
  profile(on: boolean): void {
    this.scheduler.profiling = on || this.options.profile === true;
  }

  stats(): BlockStats[] {
    return this.nodes.map(statsOf);
  }

  /** Ends the sources, lets what is under way drain into the sinks, and closes everything. */
  stop(): Promise<Summary> {
    this.host.stopping = true;
    this.pacer.wake();
    return this.done;
  }

  private nodeAt(path: string): Node {
    const node = this.nodes.find(({ block }) => block.path === path);
    if (!node) throw this.noSuchBlock(path);
    return node;
  }

  private noSuchBlock(path: string): ValueError {
    const paths = this.graph.blocks.map((block) => block.path);
    return new ValueError(`no block "${path}". ${suggest(path, paths)}`);
  }

  private observe<T>(
    output: string,
    kind: "stream" | "message",
    attach: (node: Node, port: string, next: (value: T) => void) => () => void,
  ): Observable<T> {
    const [path, named] = output.split(".");
    const block = this.graph.blocks.find((candidate) => candidate.path === path);
    if (!block) throw this.noSuchBlock(path);
    const ports = Object.keys(block.outputs).filter((port) => port in block.outputTypes === (kind === "stream"));
    const port = named ?? ports[0];
    if (!ports.includes(port)) throw new ValueError(`${output}: no such ${kind} output. ${suggest(port ?? "", ports)}`);
    const over = this.status.pipe(filter((status) => ["finished", "stopped", "failed"].includes(status)));
    return new Observable<T>((subscriber) => {
      void this.ready.then(() => {
        const node = this.nodes.find((candidate) => candidate.block.path === path);
        if (node) subscriber.add(attach(node, port, (value) => subscriber.next(value)));
      });
      if (this.subjects.status.isStopped) subscriber.complete();
    }).pipe(takeUntil(over));
  }

  private warn(text: string): void {
    if (this.warned.has(text) || this.warned.size >= MAX_WARNINGS) return;
    this.warned.add(text);
    this.subjects.warnings.next(text);
  }

  private async attempt(action: () => unknown, node?: Node): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.scheduler.failure ??= error instanceof RunError ? error : new RunError(error, node?.block.path);
    }
  }

  private async build(): Promise<void> {
    const { graph } = this;
    for (const service of graph.services) await service.open?.({ warn: (text) => this.warn(text) });
    if (graph.services.some(({ open }) => open)) {
      const problems = new Problems();
      resolveRates(graph.blocks, graph.connections, problems);
      problems.raise();
    }
    this.nodes = wire(graph, this.host);
    this.scheduler = new Scheduler(this.nodes, this.log);
    this.scheduler.profiling = this.options.profile ?? false;
    this.log.watch(this.nodes);
    for (const node of this.nodes) {
      try {
        node.create();
      } catch (error) {
        throw new RunError(error, node.block.path);
      }
    }
    allocateBuffers(this.nodes);
  }

  private async execute(built: Promise<void>): Promise<Summary> {
    this.pacer.set(this.options.speed ?? Number.POSITIVE_INFINITY, 0);
    await this.attempt(() => built);
    await this.pacer.sleep(0);
    // Sources open first, so that a missing input leaves every output file as it was.
    const started: Node[] = [];
    for (const node of this.nodes.toSorted((a, b) => Number(b.isSource) - Number(a.isSource))) {
      if (this.scheduler.failure) break;
      started.push(node);
      if (node.instance.start) await this.attempt(() => node.instance.start?.(), node);
    }
    this.began = performance.now();
    if (!this.scheduler.failure) await this.attempt(() => this.loop());
    this.scheduler.abandon();
    this.log.release();
    const progress = this.measure();
    const blocks: Record<string, Figures> = {};
    for (const node of started) {
      await this.attempt(() => node.instance.close?.(), node);
      await this.attempt(() => {
        if (node.instance.summary) blocks[node.block.path] = node.instance.summary();
      }, node);
    }
    for (const service of this.graph.services) await this.attempt(() => service.close?.());
    this.log.release();
    return this.conclude(progress, blocks);
  }

  private async loop(): Promise<void> {
    const { host, scheduler, pacer, subjects } = this;
    pacer.restart();
    subjects.status.next("running");
    let reported = this.began;
    let giveUp = Number.POSITIVE_INFINITY;
    while (scheduler.live.length > 0) {
      const now = performance.now();
      if (host.stopping && subjects.status.value === "running") {
        subjects.status.next("stopping");
        giveUp = now + DRAIN_MS;
      }
      host.paceTime = pacer.limit();
      const sleep = scheduler.slice(now + SLICE_MS);
      this.log.release();
      if (now - reported >= PROGRESS_MS) {
        reported = now;
        subjects.progress.next(this.measure());
      }
      if (now > giveUp && sleep > 0) break;
      await pacer.sleep(sleep);
    }
  }

  private measure(): Progress {
    const streamTime = streamTimeOf(this.nodes);
    const wallTime = (performance.now() - this.began) / 1000;
    return { streamTime, wallTime, speed: streamTime / wallTime };
  }

  private conclude(progress: Progress, blocks: Record<string, Figures>): Summary {
    const { failure } = this.scheduler;
    const status = failure ? "failed" : this.host.stopping ? "stopped" : "finished";
    const summary: Summary = {
      ...{ status, seed: this.host.seed, ...progress },
      ...{ figures: addFigures(blocks), blocks, warnings: [...this.warned] },
    };
    this.subjects.status.next(status);
    for (const subject of Object.values(this.subjects)) subject.complete();
    if (!failure) return summary;
    failure.summary = summary;
    throw failure;
  }
}

/** Starts a graph. */
export function runGraph(graph: Graph, options: RunOptions = {}): Run {
  return new Run(graph, options);
}
