/** A packet on the data carriers: a header in BPSK, and then the payload. docs/ofdm.md has the two formats. */
import { choice, type Values } from "../../core/block/index.ts";
import { bitsOf, bytesOf, Crc } from "../coding/index.ts";
import { Code, Encoder, Viterbi } from "../fec/index.ts";
import { CONSTELLATION, Constellation } from "../symbol/index.ts";

export const MAX_BYTES = 4095;
const HEADER_BITS = 32;

export const PACKET = {
  constellation: {
    ...CONSTELLATION,
    default: "qpsk",
    description: "Of the payload: a name or a list of points, as for `symbol.mapper`.",
  },
  format: choice(["iqflow", "gnuradio"], {
    default: "iqflow",
    description:
      "`iqflow` codes the header and interleaves each symbol's bits. `gnuradio` is what ofdm_tx sends in BPSK or QPSK.",
  }),
};

export interface Header {
  readonly length: number;
  readonly sequence: number;
}

/** For each bit of a symbol, its place among those of the carriers. Neighbours get distant carriers and other bits of them. */
function interleaving(carriers: number, bits: number): Int32Array {
  const divides = (a: number, b: number): boolean => (b === 0 ? a > 1 : divides(b, a % b));
  let stride = Math.round(0.382 * carriers);
  while (divides(carriers, stride)) stride++;
  return Int32Array.from(
    { length: carriers * bits },
    (_, j) => ((j * stride) % carriers) * bits + ((Math.floor(j / carriers) + (j % carriers)) % bits),
  );
}

export class PacketFormat {
  readonly constellation: Constellation;
  readonly headerSymbols: number;
  private readonly ours: boolean;
  private readonly crc = new Crc({ width: 8, polynomial: 7, initial: 0xff, reflected: false, final_xor: 0 });
  private readonly code = new Code({
    polynomials: [171, 133],
    puncture: undefined,
    length: HEADER_BITS,
    termination: "tail",
    packets: false,
  });
  private readonly encoder = new Encoder(this.code);
  private viterbi: Viterbi | undefined;
  private readonly orders: { readonly header: Int32Array; readonly payload: Int32Array };

  constructor(
    { constellation, format }: Values<typeof PACKET>,
    readonly carriers: number,
  ) {
    this.constellation = new Constellation(constellation);
    this.ours = format === "iqflow";
    this.headerSymbols = Math.ceil((this.ours ? 3 * HEADER_BITS : HEADER_BITS) / carriers);
    const order = (bits: number): Int32Array =>
      this.ours ? interleaving(carriers, bits) : Int32Array.from({ length: carriers * bits }, (_, j) => j);
    this.orders = { header: order(1), payload: order(this.constellation.bits) };
  }

  payloadSymbols(length: number): number {
    return Math.ceil((8 * length) / this.orders.payload.length);
  }

  /** The bits of the header's symbols, carrier by carrier. */
  writeHeader(header: Header): Uint8Array {
    let bits = this.fieldsOf(header);
    if (this.ours) {
      const coded = new Uint8Array(this.code.codedLength(HEADER_BITS));
      this.encoder.encodeBlock(coded, bits);
      bits = Uint8Array.from(
        { length: this.headerSymbols * this.carriers },
        (_, n) => coded[n % coded.length] ^ maskOf(n),
      );
    }
    return spread(bits, this.orders.header, this.headerSymbols);
  }

  /** Nothing if its checksum fails. */
  readHeader(soft: Float32Array): Header | undefined {
    const received = gathered(soft, this.orders.header, soft.length);
    const bits = Uint8Array.from(received.subarray(0, HEADER_BITS), (value) => Number(value > 0));
    if (this.ours) {
      const coded = new Float32Array(this.code.codedLength(HEADER_BITS));
      for (let n = 0; n < received.length; n++) coded[n % coded.length] += received[n] * (1 - 2 * maskOf(n));
      this.viterbi ??= new Viterbi(this.code);
      this.viterbi.decodeBlock(bits, coded);
    }
    const word = Buffer.from(bytesOf(bits, true)).readUInt32LE();
    const header = { length: word & MAX_BYTES, sequence: (word >> 12) & 4095 };
    return this.fieldsOf(header).every((bit, n) => bit === bits[n]) ? header : undefined;
  }

  writePayload(bytes: Uint8Array): Uint8Array {
    const bits = bitsOf(this.ours ? bytes : bytesOf(bitsOf(bytes), true));
    const symbols = this.payloadSymbols(bytes.length);
    const padded = new Uint8Array(symbols * this.orders.payload.length);
    // Carriers that all had one value would add up to a peak.
    for (let n = bits.length; n < padded.length; n++) padded[n] = maskOf(n);
    padded.set(bits);
    return spread(padded, this.orders.payload, symbols);
  }

  /** The soft bits of the payload, the top one of each byte first. */
  readPayload(soft: Float32Array, length: number): Float32Array {
    const bits = gathered(soft, this.orders.payload, 8 * length);
    return this.ours ? bits : bits.map((_, n) => bits[n ^ 7]);
  }

  /** Length, sequence and checksum, each from its lowest bit up. */
  private fieldsOf({ length, sequence }: Header): Uint8Array {
    const sum = this.crc.append(Uint8Array.of(length, length >> 8, sequence, sequence >> 8))[4];
    const word = length | (sequence << 12) | (sum << 24);
    return Uint8Array.from({ length: HEADER_BITS }, (_, n) => (word >>> n) & 1);
  }
}

/** A fixed bit for each place, with no pattern. */
const maskOf = (n: number): number => Math.imul(n * n, 0x9e3779b1) >>> 31;

function spread(bits: Uint8Array, order: Int32Array, symbols: number): Uint8Array {
  const placed = new Uint8Array(symbols * order.length);
  for (let at = 0; at < bits.length; at += order.length) {
    for (let j = 0, end = Math.min(order.length, bits.length - at); j < end; j++) placed[at + order[j]] = bits[at + j];
  }
  return placed;
}

function gathered(soft: Float32Array, order: Int32Array, count: number): Float32Array {
  const bits = new Float32Array(count);
  for (let at = 0; at < count; at += order.length) {
    for (let j = 0, end = Math.min(order.length, count - at); j < end; j++) bits[at + j] = soft[at + order[j]];
  }
  return bits;
}
