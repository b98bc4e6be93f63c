import { definePlugin, shippedSubgraphs } from "../../core/graph/index.ts";
import crcAppend from "./framing/crc-append.ts";
import crcCheck from "./framing/crc-check.ts";
import hdlcDeframer from "./framing/hdlc-deframer.ts";
import hdlcFramer from "./framing/hdlc-framer.ts";
import syncWord from "./framing/sync-word.ts";
import descrambler from "./line/descrambler.ts";
import differentialDecoder from "./line/differential-decoder.ts";
import differentialEncoder from "./line/differential-encoder.ts";
import nrziDecoder from "./line/nrzi-decoder.ts";
import nrziEncoder from "./line/nrzi-encoder.ts";
import scrambler from "./line/scrambler.ts";
import whitener from "./line/whitener.ts";
import logic from "./logic.ts";
import map from "./map.ts";
import pack from "./pack.ts";
import slicer from "./slicer.ts";
import unpack from "./unpack.ts";

export { bitsTable, countOnes, gray } from "./bits.ts";
export { CRC_MODELS, Crc, type CrcModel } from "./framing/crc.ts";
export { FRAME_FIELDS, FRAMES_IN, toFrame } from "./framing/frame.ts";
export { bitsOf, bytesOf, eachPacket, PACKETS, packetPorts, softOf } from "./framing/packets.ts";

export default definePlugin({
  name: "coding",
  blocks: [
    map,
    logic,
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
  subgraphs: shippedSubgraphs("bit.repack"),
});
