import { definePlugin } from "../../core/index.ts";
import crcAppend from "./crc-append.ts";
import crcCheck from "./crc-check.ts";
import descrambler from "./descrambler.ts";
import differentialDecoder from "./differential-decoder.ts";
import differentialEncoder from "./differential-encoder.ts";
import hdlcDeframer from "./hdlc-deframer.ts";
import hdlcFramer from "./hdlc-framer.ts";
import nrziDecoder from "./nrzi-decoder.ts";
import nrziEncoder from "./nrzi-encoder.ts";
import pack from "./pack.ts";
import scrambler from "./scrambler.ts";
import slicer from "./slicer.ts";
import syncWord from "./sync-word.ts";
import unpack from "./unpack.ts";
import whitener from "./whitener.ts";

export { countOnes } from "./bits.ts";
export { CRC_MODELS, Crc, type CrcModel } from "./crc.ts";

export default definePlugin({
  name: "coding",
  blocks: [
    crcAppend,
    crcCheck,
    descrambler,
    differentialDecoder,
    differentialEncoder,
    hdlcDeframer,
    hdlcFramer,
    nrziDecoder,
    nrziEncoder,
    pack,
    scrambler,
    slicer,
    syncWord,
    unpack,
    whitener,
  ],
});
