import { definePlugin } from "../../core/graph/index.ts";
import costas from "./carrier/costas.ts";
import fll from "./carrier/fll.ts";
import pll from "./carrier/pll.ts";
import frequencySearch from "./carrier/search.ts";
import symbols from "./clock/symbols.ts";
import correlator from "./correlator.ts";
import detector from "./preamble/detector.ts";
import extractor from "./preamble/extractor.ts";
import inserter from "./preamble/inserter.ts";

export { CarrierLoop } from "./carrier/carrier-loop.ts";
export { drainOf, Retimer } from "./clock/retimer.ts";
export { HALF, maxErrorParam, TimingLoop } from "./clock/timing-loop.ts";
export { type LoopGains, loopGains, loopParams } from "./loop-filter.ts";
export { Backlog } from "./preamble/backlog.ts";
export { WaveformFit } from "./preamble/fit.ts";
export { delayTaps, HALF_TAPS, Interpolated } from "./preamble/interpolate.ts";
export { FOUND, PREAMBLE, type Preamble, shared, waveformOf } from "./preamble/waveform.ts";

export default definePlugin({
  name: "sync",
  blocks: [fll, frequencySearch, correlator, costas, pll, symbols, detector, inserter, extractor],
});
