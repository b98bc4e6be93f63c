import {
  array,
  defineBlock,
  ELEMENTS,
  elementOf,
  FRAMES,
  frameLengthOf,
  frames,
  integer,
  MAX_FRAME,
  optional,
  ValueError,
} from "../../../core/block/index.ts";
import { Rearrangement, runsOf } from "../rearrangement.ts";

interface Selection {
  readonly places?: readonly number[];
  readonly start: number;
  readonly length?: number;
}

function lengthOf({ places, length }: Selection): number {
  if ((places === undefined) === (length === undefined)) throw new ValueError('give either "places" or "length".');
  return length ?? (places as number[]).length;
}

export default defineBlock({
  type: "frames.pick",
  summary: "Selects, reorders, repeats or pads the elements of each frame.",
  description:
    "y[i] = x[places[i]], or x[(start + i) mod N]. So a `start` of −16 and a `length` of 80 put a cyclic prefix on frames of 64.",
  params: {
    places: optional(
      array(integer({ minimum: -1 }), {
        minItems: 1,
        maxItems: MAX_FRAME,
        description: "Where each output element comes from, counted from 0; −1 gives a zero.",
      }),
    ),
    length: optional(integer({ minimum: 1, maximum: MAX_FRAME, description: "Or: this many elements in a row." })),
    start: integer({ default: 0, description: "The first of that row, which goes round the frame's end." }),
  },
  inputs: { in: FRAMES },
  outputs: { out: FRAMES },
  example: { start: 2, length: 4 },
  ports: (params) => ({ outputs: { out: ELEMENTS.map((element) => frames(element, lengthOf(params))) } }),
  plan({ places, start }, { inputs }) {
    if (places && start !== 0) throw new ValueError('it goes with "length", not with "places".', "start");
    const size = frameLengthOf(inputs.in);
    const beyond = places?.find((place) => place >= size);
    if (beyond !== undefined) throw new ValueError(`frames of ${size} have no element ${beyond}.`, "places");
    return {};
  },
  create({ places, start }, { inputs: { in: input }, outputs: { out } }) {
    const size = input.length;
    const chosen = places ?? Array.from({ length: out.length }, (_, i) => ((start % size) + size + i) % size);
    const picked = new Rearrangement(elementOf(out.type), runsOf(chosen), out.length, size);
    return { process: ({ in: x }, { out: y }) => picked.apply(y, x) };
  },
});
