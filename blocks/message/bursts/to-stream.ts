import {
  ANY_ITEM,
  allocate,
  anything,
  arrayOf,
  BURST_END,
  BURST_START,
  BYTE_FIELDS,
  choice,
  defineBlock,
  ELEMENTS,
  elementOf,
  type Items,
  type ItemType,
  integer,
  type Message,
  message,
  number,
  optional,
  toBytes,
  widthOf,
} from "../../../core/block/index.ts";
import { BACKLOG, Backlog } from "../backlog.ts";
import { Losses } from "../losses.ts";
import { checkField, FIELD } from "./field.ts";

interface Burst {
  readonly items: Items;
  readonly others: Message;
}

function itemsOf(value: unknown, field: string, type: ItemType): Items {
  if (BYTE_FIELDS.includes(field)) return toBytes(value, field);
  const floats = value instanceof Float32Array && arrayOf(type) === Float32Array;
  if (floats && value.length % widthOf(type) === 0) return value;
  const list = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as number[]) : undefined;
  if (list?.every((x) => typeof x === "number") && list.length % widthOf(type) === 0) {
    const items = allocate(type, list.length / widthOf(type));
    items.set(list);
    const most = elementOf(type) === "bit" ? 1 : Number.POSITIVE_INFINITY;
    if (items instanceof Float32Array || list.every((x, i) => x === items[i] && x <= most)) return items;
  }
  throw new TypeError(
    `"${field}" must be a list of numbers that fit a ${type} stream, ${widthOf(type)} for each item.`,
  );
}

export default defineBlock({
  type: "message.to_stream",
  summary: "Turns each message into a tagged burst, in a stream that is zero in between.",
  description:
    "A burst starts at its message's time, or `gap` samples after the one before if that is later. The value of its " +
    "`burst_start` holds the message's other fields. The stream ends when the messages have.",
  params: {
    rate: number({ unit: "Hz", exclusiveMinimum: 0, description: "The sample rate." }),
    field: FIELD,
    gap: integer({ default: 0, minimum: 0, description: "The fewest zeros after each burst." }),
    output: optional(
      choice(ELEMENTS, { description: "The type of stream; by default, what suits the field and what it feeds." }),
    ),
    ...BACKLOG,
  },
  inputs: { in: message({ payload: anything() }) },
  outputs: { out: ANY_ITEM },
  example: { rate: "10 kHz" },
  ports: ({ field, output }) => ({
    inputs: { in: message({ [field]: anything() }) },
    outputs: { out: output ?? (BYTE_FIELDS.includes(field) ? "byte" : ANY_ITEM) },
  }),
  plan({ rate, field }, { outputs }) {
    checkField(field, outputs.out);
    return { rate };
  },
  create({ field, gap, ...limits }, { inputs, outputs: { out }, finish, warn }) {
    const losses = new Losses(warn);
    const backlog = new Backlog<Burst>(limits, losses);
    const { width } = out;
    /** What is still to be written of the burst under way, and the zeros due after it. */
    let rest = allocate(out.type, 0);
    let zeros = 0;

    /** Begins the next burst at `offset`, if there is one and the stream is free. */
    function begin(offset: number): void {
      const burst = rest.length + zeros === 0 && backlog.shift();
      if (!burst) return;
      [rest, zeros] = [burst.items, gap];
      out.tag(offset, BURST_START, Object.keys(burst.others).length > 0 ? burst.others : true);
      out.tag(offset + rest.length / width - 1, BURST_END);
    }

    return {
      on: {
        in({ [field]: value, ...others }) {
          const items = itemsOf(value, field, out.type);
          if (items.length === 0)
            return losses.add("messages_dropped", "empty messages make no burst, and are dropped.");
          backlog.push({ items, others });
          begin(0);
        },
      },
      work() {
        const { samples: y, count } = out;
        y.fill(0, 0, count * width);
        let n = 0;
        while (n < count && rest.length + zeros > 0) {
          const taken = Math.min(rest.length / width, count - n);
          y.set(rest.subarray(0, taken * width), n * width);
          rest = rest.subarray(taken * width);
          const idle = Math.min(zeros, count - n - taken);
          zeros -= idle;
          n += taken + idle;
          begin(n);
        }
        const { endTime } = inputs.in;
        const end =
          Number.isFinite(endTime) && rest.length + zeros === 0 ? Math.max(out.offsetAt(endTime), n) : undefined;
        out.produce(Math.min(count, end ?? count));
        if (end !== undefined && end <= count) finish();
      },
      flush: () => backlog.abandon(rest.length > 0 ? 1 : 0),
      summary: () => losses.figures,
    };
  },
});
