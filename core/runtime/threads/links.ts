/**
 * The two ends of a link. The sender tells how far it has got and whether it has ended; the receiver tells how far it
 * has read, which is what holds the sender back. On the receiving thread a stand-in node replays the output.
 */
import type { Message, Samples, StreamType, Tag, Time } from "../../block/index.ts";
import type { Ending, Node } from "../node.ts";
import { Edge, type Outlet } from "../outlet.ts";
import { Reader } from "../reader.ts";
import type { Writer } from "../writer.ts";
import { ENDING, type Link, POSITION } from "./layout.ts";

/** The rows that this thread writes to a peer and reads from it, and the objects that go with the next letter. */
export interface Desk {
  readonly out: Float64Array;
  readonly in: Float64Array;
  /** In threes: a link's id, a tag or a message, and the message's time. */
  readonly parcel: unknown[];
}

export interface End {
  /** Moves what can move. True if it changed the outgoing row or the stand-in. */
  pump(): boolean;
}

export interface Receiver extends End {
  /** Takes a tag or a message, which may come before the letter that covers it. */
  accept(value: unknown, time: Time): void;
}

const ENDINGS: readonly (Ending | undefined)[] = [undefined, "expired", "drained", "quit", "cut"];
/** As credit: nobody reads the link any more. */
const UNWANTED = Number.POSITIVE_INFINITY;

function write(row: Float64Array, slot: number, value: number): boolean {
  if (row[slot] === value) return false;
  row[slot] = value;
  return true;
}

function ringOf({ ring }: Link, type: StreamType): Samples {
  return new (type === "complex" || type === "real" ? Float32Array : Uint8Array)(ring as never);
}

/** Copying a view would copy all of its buffer. */
function compact(value: Message): Message {
  for (const name in value) {
    const field = value[name] as Float32Array;
    if (ArrayBuffer.isView(field) && field.byteLength < field.buffer.byteLength && "length" in field) {
      value = { ...value, [name]: new (field.constructor as Float32ArrayConstructor)(field) };
    }
  }
  return value;
}

export function streamSender(link: Link, desk: Desk, writer: Writer, consumer: Node): End {
  const reader = new Reader(consumer, link.port, writer);
  const ring = ringOf(link, writer.type);
  const { window, slot } = link;
  return {
    pump() {
      const read = desk.in[link.creditSlot];
      if (read === UNWANTED) {
        if (writer.readers.includes(reader)) reader.detach();
        else return false;
        return true;
      }
      for (;;) {
        const at = reader.index % window;
        const count = Math.min(reader.available, read + window - reader.index, window - at);
        if (count === 0) break;
        ring.set(reader.view(count), at * reader.width);
        for (const tag of reader.tags(count)) desk.parcel.push(link.id, tag, 0);
        reader.consume(count);
        reader.commit();
      }
      const ending = reader.available === 0 ? ENDINGS.indexOf(writer.node.ending) : 0;
      const moved = write(desk.out, slot + POSITION, reader.index);
      return write(desk.out, slot + ENDING, ending) || moved;
    },
  };
}

export function streamReceiver(link: Link, desk: Desk, standIn: Node): Receiver {
  const [writer] = standIn.writers;
  const ring = ringOf(link, writer.type);
  const { window, slot } = link;
  const { width } = writer;
  return {
    accept: (tag) => writer.insert(tag as Tag, 0),
    pump() {
      if (standIn.ending) return false;
      const written = desk.in[slot + POSITION];
      if (writer.readers.length === 0) {
        standIn.retire("cut");
        return write(desk.out, link.creditSlot, UNWANTED);
      }
      const at = writer.index % window;
      const most = Math.min(written - writer.index, window - at, standIn.host.chunk);
      writer.count = most > 0 ? Math.min(most, writer.room(1)) : 0;
      if (writer.count > 0) {
        writer.samples.set(ring.subarray(at * width, (at + writer.count) * width));
        writer.produce(writer.count);
        writer.commit();
        standIn.moved = true;
      }
      const ending = writer.index === written ? ENDINGS[desk.in[slot + ENDING]] : undefined;
      if (ending) standIn.retire(ending);
      return write(desk.out, link.creditSlot, writer.index) || ending !== undefined;
    },
  };
}

export function messageSender(link: Link, desk: Desk, outlet: Outlet, consumer: Node): End {
  const { window, slot } = link;
  const edge = new Edge(outlet, consumer, link.port, 0, window);
  let sent = 0;
  return {
    pump() {
      const read = desk.in[link.creditSlot];
      if (read === UNWANTED) {
        if (outlet.edges.includes(edge)) edge.detach();
        else return false;
        return true;
      }
      const before = sent;
      for (; edge.length > 0 && sent < read + window; sent++) {
        const time = edge.next;
        desk.parcel.push(link.id, compact(edge.shift()), time);
      }
      const ending = edge.length === 0 ? ENDINGS.indexOf(outlet.node.ending) : 0;
      const moved = write(desk.out, slot + POSITION, Math.min(edge.next, outlet.horizon, outlet.endTime));
      return write(desk.out, slot + ENDING, ending) || moved || sent > before;
    },
  };
}

export function messageReceiver(link: Link, desk: Desk, standIn: Node): Receiver {
  const [outlet] = standIn.outlets;
  return {
    accept(value, time) {
      if (!standIn.ending) outlet.emit(value as Message, time);
      standIn.moved = true;
    },
    pump() {
      if (standIn.ending) return false;
      if (outlet.edges.length === 0) {
        standIn.retire("cut");
        return write(desk.out, link.creditSlot, UNWANTED);
      }
      const advanced = standIn.advance(desk.in[link.slot + POSITION]);
      const ending = ENDINGS[desk.in[link.slot + ENDING]];
      if (ending) standIn.retire(ending);
      standIn.moved ||= advanced;
      return (standIn.fullEdges === 0 && write(desk.out, link.creditSlot, outlet.count)) || advanced || !!ending;
    },
  };
}
