/** Sound in the page: it plays a stream, and sends the microphone. */
import { messageOf } from "../../block/errors.ts";
import { ClockBridge } from "../../bridge.ts";
import { el, setText } from "../dom.ts";
import { ask, bytesOf } from "./feed.ts";
import { button } from "./widgets.ts";

const POLL_MS = 50;
/** Seconds of sound that are kept ready, which outlast a slow redrawing of the page. */
const LEAD = 0.5;
const MICROPHONE_CHUNK = 4096;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Queues pieces of sound back to back, and keeps LEAD of it however the two clocks differ. */
class Player {
  gaps = 0;
  private readonly context: AudioContext;
  private readonly bridge: ClockBridge;
  /** The context's frame at which the queue ends. */
  private end = 0;
  private steered = 0;

  constructor(rate: number) {
    this.context = new AudioContext({ sampleRate: Math.max(Math.round(rate), 8000) });
    this.bridge = new ClockBridge(rate / this.context.sampleRate);
  }

  /** False if the sound comes faster than it plays, and this piece was left out. */
  add(sound: readonly Float32Array[]): boolean {
    const { context, bridge } = this;
    const { currentTime: now, sampleRate } = context;
    const channels = bridge.carry(sound);
    const { length } = channels[0];
    if (length === 0) return true;
    if (this.end / sampleRate > now + 4 * LEAD) return false;
    if (this.end / sampleRate <= now) {
      if (this.end > 0) this.gaps++;
      this.end = Math.round((now + LEAD) * sampleRate);
    } else bridge.steer(this.end / sampleRate - now - LEAD, now - this.steered);
    this.steered = now;
    const buffer = context.createBuffer(channels.length, length, sampleRate);
    for (const [channel, samples] of channels.entries()) buffer.getChannelData(channel).set(samples);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(this.end / sampleRate);
    this.end += length;
    return true;
  }

  close(): void {
    void this.context.close();
  }
}

/** A button that runs `work` until it is pressed again or leaves the page, and a note beside it. */
function switchFor(
  label: string,
  work: (on: () => boolean, say: (text: string) => void) => Promise<void>,
): HTMLElement {
  const note = el("span.hint", { role: "status" });
  let turn = 0;
  const control = button(label, () => {
    const mine = ++turn;
    const starts = control.ariaPressed !== "true";
    control.ariaPressed = String(starts);
    setText(note, "");
    if (!starts) return;
    work(
      () => turn === mine && control.isConnected,
      (text) => turn === mine && setText(note, text),
    ).catch((error) => {
      if (turn === mine) control.ariaPressed = "false";
      setText(note, error instanceof TypeError ? "" : messageOf(error));
    });
  });
  control.ariaPressed = "false";
  return el("span.sound", {}, control, note);
}

export function listenTo(streams: readonly string[]): HTMLElement {
  return switchFor("Listen", async (on, say) => {
    let player: Player | undefined;
    try {
      // The first answer only tells where the streams have got to.
      let from = (await ask("listen", { streams, from: Number.MAX_SAFE_INTEGER })).index;
      for (; on(); await sleep(POLL_MS)) {
        const { rate, index, channels } = await ask("listen", { streams, from });
        const sound = channels.map((text) => new Float32Array(bytesOf(text)));
        from = index + sound[0].length;
        player ??= new Player(rate);
        if (!player.add(sound)) say("The run is faster than real time, so some sound is left out.");
        else if (sound[0].length > 0)
          say(player.gaps > 0 ? `Playing, with ${player.gaps} gap${player.gaps > 1 ? "s" : ""}` : "Playing");
      }
    } finally {
      // What has been queued plays to its end.
      setTimeout(() => player?.close(), on() ? 2000 * LEAD : 0);
    }
  });
}

export function microphoneAt(rate: number): HTMLElement {
  return switchFor("Microphone", async (on, say) => {
    if (!navigator.mediaDevices)
      throw new Error("A browser gives its microphone only to a page on localhost. Use an ssh tunnel.");
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio });
    const context = new AudioContext({ sampleRate: rate });
    const pieces: string[] = [];
    // A worklet would need a script of its own, which the page's policy forbids.
    const tap = context.createScriptProcessor(MICROPHONE_CHUNK, 1, 1);
    tap.onaudioprocess = ({ inputBuffer }) => {
      pieces.push(btoa(String.fromCharCode(...new Uint8Array(inputBuffer.getChannelData(0).slice().buffer))));
    };
    try {
      context.createMediaStreamSource(stream).connect(tap).connect(context.destination);
      say("The graph hears you");
      for (; on(); await sleep(POLL_MS)) for (const samples of pieces.splice(0)) await ask("speak", { samples });
    } finally {
      for (const track of stream.getTracks()) track.stop();
      void context.close();
    }
  });
}
