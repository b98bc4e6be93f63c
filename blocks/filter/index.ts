import { definePlugin, shippedSubgraphs } from "../../core/graph/index.ts";
import channeliser from "./banks/channeliser.ts";
import fft from "./banks/fft.ts";
import synthesiser from "./banks/synthesiser.ts";
import dcBlocker from "./dc-blocker.ts";
import bandpass from "./designs/bandpass.ts";
import bandstop from "./designs/bandstop.ts";
import gaussian from "./designs/gaussian.ts";
import highpass from "./designs/highpass.ts";
import hilbert from "./designs/hilbert.ts";
import lowpass from "./designs/lowpass.ts";
import rrc from "./designs/rrc.ts";
import fir from "./fir.ts";
import iir from "./iir.ts";
import movingAverage from "./moving-average.ts";
import arbitraryResampler from "./resampling/arbitrary.ts";
import rationalResampler from "./resampling/rational.ts";
import translating from "./translating.ts";

export { checkTransformSize } from "./banks/sizes.ts";
export { Convolver, MAX_TAPS, tapsParam } from "./convolver.ts";
export { DelayLine } from "./delay-line.ts";
export * from "./designs/design.ts";
export { makeWindow, WINDOWS, type WindowName } from "./designs/window.ts";
export { DRAIN } from "./drain.ts";
export { type Coefficients, planRecursive, recursiveBlock } from "./recursive.ts";
export { interpolator, Resampler, toRatio } from "./resampling/resampler.ts";

export default definePlugin({
  name: "filter",
  blocks: [
    fft,
    channeliser,
    synthesiser,
    hilbert,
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
  subgraphs: shippedSubgraphs("math.rms"),
});
