/** One run as its pages see it. */
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, parseQuantity, ValueError } from "../../block/index.ts";
import { controlsOf, type Service } from "../../graph/index.ts";
import type { Run, RunOptions, RunStatus } from "../../runtime/index.ts";
import { abridged, History } from "../probe/history.ts";
import { Probes } from "../probe/probes.ts";
import { describe, graphParam } from "./describe.ts";
import { Loads } from "./loads.ts";
import type { Description, News, Poll, Requests } from "./protocol.ts";
import type { Request } from "./requests.ts";
import { Listeners } from "./sound.ts";
import { base64, eventsSince, Watches } from "./watches.ts";

/** `seed` and `profile` are those the run was given. */
export interface SessionOptions extends Pick<RunOptions, "seed" | "profile"> {
  /** Times real time; 1 by default. A graph on radios keeps their pace instead. */
  readonly speed?: number;
  readonly paused?: boolean;
}

export interface Change {
  /** Stream time, to within a tenth of a second of wall time. */
  readonly time: number;
  readonly name: string;
  readonly value: unknown;
}

const POLL_MS = 100;
/** A page waits at least this many times as long as its last poll took to answer. */
const REST = 40;
/** Sending long sweeps costs more than taking them, so they come less often. */
const BYTES_PER_MS = 800;
const LONGEST_WAIT_MS = 1000;
/** A page that has not asked for this long is taken to be closed. */
const ABSENT_MS = 3000;
const MOST_CHANGES = 10_000;

export class Session {
  readonly changes: Change[] = [];
  private readonly id = randomUUID();
  private readonly probes: Probes;
  private readonly watches: Watches;
  private readonly listeners: Listeners;
  private readonly microphone: Service["microphone"];
  private readonly loads: Loads;
  private readonly warnings: string[] = [];
  private readonly clocked: boolean;
  private status: RunStatus = "starting";
  private error: string | undefined;
  private ran = false;
  private ended = false;
  private time = 0;
  private pace: number;
  private paused = false;
  private revision = 0;
  private polled = Number.NEGATIVE_INFINITY;
  /** A page has heard of the end. */
  private told = false;

  constructor(
    private readonly run: Run,
    private readonly options: SessionOptions,
  ) {
    this.probes = new Probes(run, () => new History());
    this.watches = new Watches(run);
    this.listeners = new Listeners(run);
    this.microphone = run.graph.services.find(({ microphone }) => microphone)?.microphone;
    this.loads = new Loads(run, options.profile);
    this.clocked = run.graph.services.some(({ clocked }) => clocked);
    this.pace = options.speed ?? (this.clocked ? Number.POSITIVE_INFINITY : 1);
    if (!this.clocked) this.setPace({ paused: options.paused });
    run.warnings.subscribe((text) => this.warnings.push(text));
    run.status.subscribe((status) => {
      this.status = status;
      this.ran ||= status === "running";
    });
    run.progress.subscribe(({ streamTime }) => {
      this.time = streamTime;
    });
    const end = (time = this.time, error?: string): void => {
      [this.ended, this.time, this.error] = [true, time, error];
    };
    run.done.then(
      ({ streamTime }) => end(streamTime),
      (error) => end(error.summary?.streamTime, messageOf(error)),
    );
  }

  async answer(request: Request): Promise<object> {
    if (request.kind === "describe") return this.describe();
    if (request.kind === "poll") return this.poll(request.ask);
    if (this.ended) throw new ValueError("The run has ended.");
    if (request.kind === "listen") return this.listeners.listen(request.ask);
    if (request.kind === "set") await this.set(request.ask);
    else if (request.kind === "speak") this.speak(request.ask);
    else this.setPace(request.ask);
    return {};
  }

  /** Waits, if a page is open, until it has heard how the run ended. */
  async farewell(): Promise<void> {
    const deadline = this.polled + ABSENT_MS;
    while (this.ended && !this.told && performance.now() < deadline) await sleep(POLL_MS / 2);
    // The answer must leave, and any other page have its turn.
    if (this.told) await sleep(3 * POLL_MS);
  }

  close(): void {
    this.watches.close();
    this.listeners.close();
  }

  private describe(): Description {
    const { id, clocked, run, options } = this;
    return {
      ...describe(run.graph),
      id,
      clocked,
      microphone: this.microphone?.rate,
      duration: run.duration,
      seed: options.seed ?? 1,
    };
  }

  private poll(poll: Poll): News {
    const began = performance.now();
    const { id, status, error, time, paused, revision, ended, probes, watches, loads } = this;
    this.polled = began;
    this.told = ended;
    if (status === "running") loads.refresh();
    const seen = new Map(poll.probes);
    const fresh = [...probes.histories].filter(([name, { total }]) => total > (seen.get(name) ?? 0));
    // Until a device is open, its rate and the blocks' parameters are not settled.
    const starting = status === "starting";
    const sweeps = poll.sweeps.map(([spec, serial]) => (starting ? null : watches.sweep(spec, serial, ended)));
    const bytes = sweeps
      .flatMap((one) => one?.sweep.traces ?? [])
      .reduce((sum, { samples }) => sum + samples.length, 0);
    return {
      id,
      status,
      error,
      time,
      paused,
      revision,
      pace: Number.isFinite(this.pace) ? this.pace : null,
      warnings: this.warnings.slice(poll.warnings),
      incidents: probes.incidents(),
      crowded: probes.crowded,
      probes: fresh.map(([name, history]) => [name, eventsSince(history, seen.get(name) ?? 0)]),
      messages: poll.messages.map(([output, count]) => watches.messages(output, count)),
      sweeps,
      loads: loads.serial > poll.loads ? { serial: loads.serial, shares: base64(loads.shares) } : undefined,
      values: starting ? [] : poll.values.map((name) => abridged(this.valueOf(name), { left: 4096 })),
      wait: Math.min(LONGEST_WAIT_MS, Math.max(POLL_MS, bytes / BYTES_PER_MS, REST * (performance.now() - began))),
    };
  }

  private valueOf(name: string): unknown {
    const [path, param] = name.split(".");
    if (param === undefined) return graphParam(this.run.graph, name).value;
    // A run that failed while its blocks were being made has only the graph to go by.
    if (!this.ran) return this.run.graph.blocks.find((block) => block.path === path)?.params[param];
    return this.run.paramsOf(path)[param];
  }

  private async set({ name, value }: Requests["set"]["ask"]): Promise<void> {
    if (!name.includes(".")) {
      // A graph's parameter can name a file or a plugin, and changing one loads the graph again.
      const offered = this.run.graph.panels.flatMap(controlsOf).some(({ param }) => param === name);
      if (!offered) throw new ValueError(`No panel of the graph offers "${name}".`);
      if (graphParam(this.run.graph, name).schema.type === "number") parseQuantity(String(value));
    }
    await this.run.set(name, value);
    this.revision++;
    if (this.changes.length < MOST_CHANGES) this.changes.push({ time: this.time, name, value });
  }

  private speak({ samples }: Requests["speak"]["ask"]): void {
    const { buffer } = new Uint8Array(Buffer.from(samples, "base64"));
    if (!this.microphone) throw new ValueError("The graph takes no microphone.");
    if (buffer.byteLength % 4 !== 0) throw new ValueError("The samples must be float32.");
    this.microphone.take(new Float32Array(buffer));
  }

  private setPace({ pace = this.pace, paused = this.paused }: Requests["pace"]["ask"]): void {
    if (this.clocked) throw new ValueError("A device sets this run's pace.");
    this.pace = pace ?? Number.POSITIVE_INFINITY;
    this.paused = paused;
    this.run.pace(paused ? 0 : this.pace);
  }
}
