/** For the blocks that work on a stream or, with `packets`, on each message by itself. */
import {
  type BlockContext,
  type BlockInstance,
  boolean,
  type DeclaredPorts,
  type Message,
  type MessageOutput,
  message,
  toBytes,
} from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { bitsTable } from "../bits.ts";
import { FRAME_FIELDS, FRAMES_IN, toFrame } from "./frame.ts";

export const PACKETS = boolean({
  default: false,
  description: "Works on the bytes of each message in place of a stream. Its ports are then message ports.",
});

/** A decoder's working space goes with its length. */
export const MAX_PACKET_BYTES = 2 ** 20;

export function packetPorts({ packets }: { packets: boolean }): { inputs?: DeclaredPorts; outputs?: DeclaredPorts } {
  return packets ? { inputs: { in: FRAMES_IN }, outputs: { out: message(FRAME_FIELDS, { open: true }) } } : {};
}

export interface Packet {
  readonly bytes: Uint8Array;
  /** A number for each bit, the top one of each byte first: positive for a 1. */
  readonly soft?: Float32Array;
}

/** The running block that gives each message's bytes to `change`. Other fields pass on. Nothing drops the message. */
export function eachPacket<P, I, O>(
  { outputs }: BlockContext<I, O>,
  change: (packet: Packet) => (Packet & Message) | undefined,
): BlockInstance<P, I, O> {
  const { out } = outputs as unknown as { out: MessageOutput };
  const take = ({ hex, soft, ...others }: Message, time: number): void => {
    const given = toBytes(hex, "hex");
    if (given.length > MAX_PACKET_BYTES) throw new RangeError(`a packet may have ${MAX_PACKET_BYTES} bytes at most.`);
    const fits = soft instanceof Float32Array && soft.length === 8 * given.length;
    const { bytes, ...more } = change({ bytes: given, soft: fits ? soft : undefined }) ?? {};
    if (bytes) out.emit({ ...others, ...more, ...toFrame(bytes) }, time);
  };
  return { on: { in: take } as never };
}

const UNPACKED = bitsTable(8);

/** The top bit of each byte comes first. */
export function bitsOf(bytes: Uint8Array): Uint8Array {
  const bits = new Uint8Array(8 * bytes.length);
  kernels().lookUp(bits, bytes, UNPACKED);
  return bits;
}

/** Zeros fill the last byte. */
export function bytesOf(bits: Uint8Array, lowFirst = false): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  const whole = bits.length % 8 === 0 ? bits : Buffer.concat([bits], 8 * bytes.length);
  kernels().packBits(bytes, whole, 8, Number(lowFirst));
  return bytes;
}

/** ±1 for each bit. */
export function softOf(bits: Uint8Array, soft: Float32Array = new Float32Array(bits.length)): Float32Array {
  kernels().convert(soft, bits, 2, -1, 0, 0);
  return soft;
}
