import {
  ANY_ITEM,
  boolean,
  choice,
  defineBlock,
  type ElementType,
  elementOf,
  type Items,
  type ItemType,
  number,
} from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";

const RESULTS = ["real", "complex", "byte", "bit", "int16", "int32"] as const;
export const RANGES = {
  bit: [0, 1],
  byte: [0, 255],
  int16: [-(2 ** 15), 2 ** 15 - 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
};

const signedView = (x: Items): Int8Array => new Int8Array(x.buffer, x.byteOffset, x.length);

/** With `signed`, bytes are from −128 to 127. */
export function convert(
  y: Items,
  to: ElementType,
  x: Items,
  from: ElementType,
  scale = 1,
  offset = 0,
  signed = false,
): void {
  const given = signed && from === "byte" ? signedView(x) : x;
  const [least, most] = to === "real" || to === "complex" ? [0, 0] : signed && to === "byte" ? [-128, 127] : RANGES[to];
  const stride = from === "complex" ? 2 : 1;
  if (to === "complex") {
    for (let n = 0; 2 * n < y.length; n++) {
      y[2 * n] = scale * given[stride * n] + offset;
      y[2 * n + 1] = stride === 2 ? scale * given[2 * n + 1] : 0;
    }
  } else if (from !== "complex") kernels().convert(y, given, scale, offset, least, most);
  else if (to === "real") for (let n = 0; n < y.length; n++) y[n] = scale * x[2 * n] + offset;
  else for (let n = 0; n < y.length; n++) y[n] = Math.min(Math.max(Math.round(scale * x[2 * n] + offset), least), most);
}

export default defineBlock({
  type: "stream.convert",
  summary: "Converts a stream to another type, sample for sample.",
  description:
    "y[n] = scale·x[n] + offset. Only a complex output keeps the imaginary part. Integers and bits are rounded and " +
    "limited to their range, and NaN becomes 0. A scale of 2 and an offset of −1 turn bits into ±1.",
  params: {
    to: choice(RESULTS, { description: "The type of the output's samples. Frames keep their length." }),
    scale: number({ default: 1, description: "The factor." }),
    offset: number({ default: 0, description: "Added after scaling." }),
    signed: boolean({ default: false, description: "Bytes are from −128 to 127, as GNU Radio's char is." }),
  },
  inputs: { in: ANY_ITEM },
  outputs: { out: RESULTS },
  example: { to: "real", scale: 2, offset: -1 },
  ports: ({ to }) => ({ outputs: { out: [to, `${to}[]` as ItemType] } }),
  create: ({ to, scale, offset, signed }, { inputs }) => ({
    process: ({ in: x }, { out: y }) => convert(y, to, x, elementOf(inputs.in.type), scale, offset, signed),
  }),
});
