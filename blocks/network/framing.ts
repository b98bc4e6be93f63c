/** Ways to mark where packets end in a stream of bytes. */
export const FRAMINGS = ["length", "kiss", "none"] as const;
export type Framing = (typeof FRAMINGS)[number];

export const MOST_PACKET = 2 ** 20;
const [END, ESCAPE, ESCAPED_END, ESCAPED_ESCAPE] = [0xc0, 0xdb, 0xdc, 0xdd];

export interface Unframed {
  readonly bytes: Uint8Array;
  /** Of a KISS frame: which of a TNC's radios. */
  readonly port?: number;
}

/** `port` is a KISS frame's, from 0 to 15. */
export function framed(bytes: Uint8Array, framing: Framing, port: unknown = 0): Buffer {
  if (framing === "none") return Buffer.from(bytes);
  if (framing === "length") {
    const whole = Buffer.concat([Buffer.alloc(4), bytes]);
    whole.writeUInt32BE(bytes.length);
    return whole;
  }
  if (port !== (Number(port) & 15)) throw new RangeError(`a KISS frame's "port" is from 0 to 15, not ${String(port)}.`);
  const escaped = (byte: number): number[] =>
    byte === END ? [ESCAPE, ESCAPED_END] : byte === ESCAPE ? [ESCAPE, ESCAPED_ESCAPE] : [byte];
  return Buffer.from([END, ...[port << 4, ...bytes].flatMap(escaped), END]);
}

/** Finds the packets in bytes that come in any pieces. */
export class Unframer {
  private pieces: Buffer[] = [];
  private size = 0;
  /** The rest of a KISS frame that is too long is passed over. */
  private skipping = false;

  /** `damaged` is told why a packet is dropped. */
  constructor(
    private readonly framing: Framing,
    private readonly damaged: (why: string) => void,
  ) {}

  /** Bytes of a packet that has not ended. */
  get held(): number {
    return this.size;
  }

  /** Throws if the bytes cannot be in this framing. */
  push(bytes: Buffer): Unframed[] {
    if (this.framing === "none") return [{ bytes }];
    return this.framing === "kiss" ? this.kiss(bytes) : this.counted(bytes);
  }

  private keep(bytes: Buffer): void {
    this.pieces.push(bytes);
    this.size += bytes.length;
  }

  private take(): Buffer {
    const all = this.pieces.length === 1 ? this.pieces[0] : Buffer.concat(this.pieces);
    [this.pieces, this.size] = [[], 0];
    return all;
  }

  private counted(bytes: Buffer): Unframed[] {
    const packets: Unframed[] = [];
    this.keep(bytes);
    while (this.size >= 4) {
      if (this.pieces[0].length < 4) this.keep(this.take());
      const length = this.pieces[0].readUInt32BE();
      if (length > MOST_PACKET)
        throw new Error(`a packet claims ${length} bytes, and the limit is ${MOST_PACKET}. Is "framing" right?`);
      if (this.size < 4 + length) break;
      const all = this.take();
      packets.push({ bytes: all.subarray(4, 4 + length) });
      this.keep(all.subarray(4 + length));
    }
    return packets;
  }

  private kiss(bytes: Buffer): Unframed[] {
    const packets: Unframed[] = [];
    for (let from = 0; from < bytes.length; ) {
      const end = bytes.indexOf(END, from);
      this.keep(bytes.subarray(from, end < 0 ? undefined : end));
      if (this.size > MOST_PACKET && !this.skipping)
        this.damaged(`KISS frames of more than ${MOST_PACKET} bytes are dropped.`);
      this.skipping ||= this.size > MOST_PACKET;
      if (end < 0 && !this.skipping) break;
      const frame = this.take();
      if (end < 0) break;
      if (!this.skipping) packets.push(...this.unescaped(frame));
      [from, this.skipping] = [end + 1, false];
    }
    return packets;
  }

  /** Nothing for an empty frame, or for one of the commands that set a TNC up. */
  private unescaped(frame: Buffer): Unframed[] {
    const bytes = new Uint8Array(frame.length);
    let length = 0;
    for (let i = 0; i < frame.length; i++) {
      const escaped = frame[i] === ESCAPE;
      if (escaped && frame[++i] !== ESCAPED_END && frame[i] !== ESCAPED_ESCAPE) {
        this.damaged("KISS frames with a wrong escape are dropped.");
        return [];
      }
      bytes[length++] = !escaped ? frame[i] : frame[i] === ESCAPED_END ? END : ESCAPE;
    }
    return length > 1 && (bytes[0] & 15) === 0 ? [{ bytes: bytes.subarray(1, length), port: bytes[0] >> 4 }] : [];
  }
}
