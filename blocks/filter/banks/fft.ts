import {
  array,
  boolean,
  choice,
  defineBlock,
  either,
  frameLengthOf,
  MAX_FRAME,
  number,
  ValueError,
} from "../../../core/block/index.ts";
import { FrameTransform } from "../../../native/index.ts";
import { convert, Rearrangement, Scratch } from "../../stream/index.ts";
import { makeWindow, WINDOWS } from "../designs/window.ts";
import { checkTransformSize, MAX_FACTOR } from "./sizes.ts";

export default defineBlock({
  type: "frames.fft",
  summary: "Takes the Fourier transform (FFT) of each frame, or its inverse (IFFT).",
  description:
    "y[k] = scale·Σ window[n]·x[n]·exp(∓j2π·k·n/N). Powers of two from 64 are fastest; any length will do whose " +
    `prime factors are at most ${MAX_FACTOR}.`,
  params: {
    inverse: boolean({ default: false, description: "From frequency to time." }),
    shift: boolean({
      default: false,
      description: "Zero frequency is in the middle of the spectrum, at ⌊N/2⌋ (fftshift).",
    }),
    window: either(choice(WINDOWS), array(number(), { minItems: 1, maxItems: MAX_FRAME }), {
      default: "rectangular",
      description: "A symmetric window, or a weight for each element of the input.",
    }),
    scale: choice(["none", "unitary", "length"], {
      default: "none",
      description: "1, 1/√N, which keeps the power, or 1/N.",
    }),
  },
  inputs: { in: ["complex[]", "real[]"] },
  outputs: { out: "complex[]" },
  example: { shift: true, window: "hann" },
  plan({ window }, { inputs }) {
    const size = frameLengthOf(inputs.in);
    checkTransformSize(size);
    if (typeof window !== "string" && window.length !== size) {
      throw new ValueError(`it has ${window.length} weights for frames of ${size}.`, "window");
    }
    return { cost: size };
  },
  create({ inverse, shift, window, scale }, { inputs: { in: input } }) {
    const size = input.length;
    const middle = shift ? size >> 1 : 0;
    const first = inverse ? middle : 0;
    const factor = { none: 1, unitary: size ** -0.5, length: 1 / size }[scale];
    const weights = typeof window === "string" ? makeWindow(window, size) : window;
    const transform = new FrameTransform(size, {
      inverse,
      window: weights.map((_, n) => factor * weights[(n + first) % size]),
      first: inverse ? 0 : (size - middle) % size,
    });
    const unshift =
      first > 0 &&
      new Rearrangement(
        "complex",
        [
          [0, first, size - first],
          [size - first, 0, first],
        ],
        size,
        size,
      );
    const widened = new Scratch();
    return {
      process({ in: given }, { out: y }) {
        const x = given.length === y.length ? given : widened.take(y.length);
        if (x !== given) convert(x, "complex", given, "real");
        if (unshift) unshift.apply(y, x);
        transform.apply(y, unshift ? y : x);
      },
    };
  },
});
