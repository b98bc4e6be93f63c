/**
 * The queue before a player's pipe. The pipe is kept full, so the queue's length shows how the player's clock runs
 * against the graph's.
 */
import { ClockBridge } from "../../core/bridge.ts";

/** What players buffer at most, in seconds. */
const PLAYER_SECONDS = 0.15;
/** The queue's usual length is learnt over these seconds after playing has begun. */
const LEARNING = [1, 3];
/** A live graph has caught up this many seconds after a gap. One that still fills the queue waits for the player. */
const CATCHING_UP = 10;

export interface Outlet {
  /** Bytes that it holds when it is full. */
  readonly capacity: number;
  /** Says how many bytes it took. */
  write(bytes: Uint8Array): number;
}

export class Playout {
  /** Times that the player has run dry. */
  gaps = 0;
  readonly bridge: ClockBridge;
  private readonly bytesASecond: number;
  private readonly queue: Uint8Array[] = [];
  private queued = 0;
  /** Sound is held back until there is `latency` of it. When the first of it came, and when playing began. */
  private gatheringSince: number | undefined;
  private playingSince: number | undefined;
  /** The graph has a clock of its own. If not, it waits for the player, and nothing is resampled. */
  private live = false;
  private usual = { sum: 0, seconds: 0 };
  private lastPump = 0;
  /** When the player will have run dry, at the latest. */
  private dryAt = 0;
  /** When the player last took something or was offered nothing, and when the queue last had room. */
  private takenAt = 0;
  private roomAt = 0;
  /** Seconds that a gap has put the sound behind, which may be left out until `owedUntil`. */
  private owed = 0;
  private owedUntil = 0;

  /** Times are seconds of the host's clock. One channel is played on both of two. */
  constructor(
    rate: number,
    deviceRate: number,
    private readonly channels: number,
    private readonly latency: number,
    private readonly outlet: Outlet,
  ) {
    this.bridge = new ClockBridge(rate / deviceRate);
    this.bytesASecond = 4 * channels * deviceRate;
  }

  /** Seconds of sound that wait. */
  get length(): number {
    return this.queued / this.bytesASecond;
  }

  /** A live graph gets more room, so that a hiccup does not hold it up. */
  get full(): boolean {
    return this.playingSince !== undefined && this.length >= (this.live ? 3 : 0.5) * this.latency;
  }

  add(sound: readonly Float32Array[], now: number): void {
    if (this.playingSince !== undefined && this.queued === 0 && now > this.dryAt) {
      this.fallBehind(now - this.dryAt, now);
      this.playingSince = this.gatheringSince = undefined;
    }
    this.enqueue(sound);
    while (this.live && this.owed > 0 && now < this.owedUntil && this.length > this.latency && this.queue.length > 2) {
      // The first may have been written in part.
      const [{ length }] = this.queue.splice(1, 1);
      this.queued -= length;
      this.owed -= length / this.bytesASecond;
    }
    this.gatheringSince ??= now;
    if (this.length >= this.latency) this.release(now);
    this.pump(now);
  }

  /** There will be no more sound on these inputs, so it plays what it has, however little. */
  finish(inputs: number, now: number): void {
    this.enqueue(Array.from({ length: inputs }, () => new Float32Array(ClockBridge.DRAIN)));
    this.release(now);
  }

  private fallBehind(seconds: number, now: number): void {
    this.gaps++;
    this.owed = seconds + this.latency;
    this.owedUntil = now + CATCHING_UP;
  }

  private enqueue(sound: readonly Float32Array[]): void {
    const { channels } = this;
    const carried = this.bridge.carry(sound);
    const frames = new Float32Array(channels * carried[0].length);
    for (let channel = 0; channel < channels; channel++) {
      const x = carried[channel] ?? carried[0];
      for (let n = 0; n < x.length; n++) frames[n * channels + channel] = x[n];
    }
    this.queue.push(new Uint8Array(frames.buffer));
    this.queued += frames.byteLength;
  }

  private release(now: number): void {
    if (this.playingSince !== undefined) return;
    this.live ||= now - (this.gatheringSince ?? now) > this.latency / 4;
    this.playingSince = this.lastPump = this.dryAt = this.takenAt = this.roomAt = now;
    this.usual = { sum: 0, seconds: 0 };
  }

  pump(now: number): void {
    if (this.playingSince === undefined) return;
    const { queue, outlet, usual } = this;
    const before = this.queued;
    while (queue.length > 0) {
      const taken = outlet.write(queue[0]);
      this.queued -= taken;
      queue[0] = queue[0].subarray(taken);
      if (queue[0].length > 0) break;
      queue.shift();
    }
    const held = outlet.capacity / this.bytesASecond + PLAYER_SECONDS;
    const written = (before - this.queued) / this.bytesASecond;
    // A file loses nothing when the player stalls, as it may while it starts.
    if (written > 0 && this.live && now - this.takenAt > 2 * held) this.fallBehind(now - this.takenAt, now);
    if (written > 0 || queue.length === 0) this.takenAt = now;
    if (this.length < 2 * this.latency || now - this.takenAt > held) this.roomAt = now;
    if (now - this.roomAt > CATCHING_UP) [this.live, this.bridge.haste] = [false, 0];
    if (queue.length > 0) this.dryAt = now + held;
    else if (written > 0) this.dryAt = Math.min(Math.max(this.dryAt, now) + written, now + held);
    const [age, seconds] = [now - this.playingSince, now - this.lastPump];
    this.lastPump = now;
    if (age < LEARNING[0]) return;
    this.live ||= this.length < this.latency / 8;
    if (age < LEARNING[1] || usual.seconds === 0) {
      usual.sum += this.length * seconds;
      usual.seconds += seconds;
    } else if (this.live) {
      const wanted = Math.min(Math.max(usual.sum / usual.seconds, this.latency / 4), this.latency);
      this.bridge.steer(this.length - wanted, seconds);
    }
  }
}
