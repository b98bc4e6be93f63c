import { definePlugin } from "../../core/index.ts";
import arbitraryResampler from "./arbitrary-resampler.ts";
import bandpass from "./bandpass.ts";
import bandstop from "./bandstop.ts";
import dcBlocker from "./dc-blocker.ts";
import fir from "./fir.ts";
import gaussian from "./gaussian.ts";
import highpass from "./highpass.ts";
import iir from "./iir.ts";
import lowpass from "./lowpass.ts";
import movingAverage from "./moving-average.ts";
import rationalResampler from "./rational-resampler.ts";
import rrc from "./rrc.ts";
import translating from "./translating.ts";

export { Convolver, MAX_TAPS, tapsParam } from "./convolver.ts";
export * from "./design.ts";
export { recursiveBlock } from "./recursive.ts";
export { interpolator, Resampler, toRatio } from "./resampler.ts";
export { makeWindow, WINDOWS, type WindowName } from "./window.ts";

export default definePlugin({
  name: "filter",
  blocks: [
    arbitraryResampler,
    bandpass,
    bandstop,
    dcBlocker,
    fir,
    gaussian,
    highpass,
    iir,
    lowpass,
    movingAverage,
    rationalResampler,
    rrc,
    translating,
  ],
});
