import { definePlugin } from "../../core/graph/index.ts";
import convert from "./convert.ts";
import delay from "./delay.ts";
import pack from "./frames/pack.ts";
import pick from "./frames/pick.ts";
import unpack from "./frames/unpack.ts";
import head from "./head.ts";
import nullSink from "./null-sink.ts";
import decimate from "./rates/decimate.ts";
import demux from "./rates/demux.ts";
import mux from "./rates/mux.ts";
import repeat from "./rates/repeat.ts";
import throttle from "./rates/throttle.ts";
import select from "./select.ts";
import skip from "./skip.ts";
import randomSource from "./sources/random-source.ts";
import vectorSource from "./sources/vector-source.ts";
import bursts from "./tags/bursts.ts";
import dropTags from "./tags/drop.ts";

export { convert } from "./convert.ts";
export { FiniteGuard } from "./finite.ts";
export { lengthOf, lengthParams } from "./length.ts";
export { pass } from "./pass.ts";
export { Rearrangement, type Run, runsOf } from "./rearrangement.ts";
export { Scratch } from "./scratch.ts";
export { chosenOutput, outputParam, RATE } from "./sources/source.ts";

export default definePlugin({
  name: "stream",
  blocks: [
    mux,
    demux,
    dropTags,
    bursts,
    pick,
    pack,
    unpack,
    convert,
    decimate,
    delay,
    head,
    nullSink,
    randomSource,
    repeat,
    select,
    skip,
    throttle,
    vectorSource,
  ],
});
