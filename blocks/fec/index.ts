import { definePlugin, shippedSubgraphs } from "../../core/graph/index.ts";
import blockInterleaver from "./block-interleaver.ts";
import decoder from "./convolutional/decoder.ts";
import encoder from "./convolutional/encoder.ts";
import convolutionalInterleaver from "./convolutional-interleaver.ts";
import * as reedSolomon from "./reed-solomon/blocks.ts";

export { Code, Encoder } from "./convolutional/code.ts";
export { Viterbi } from "./convolutional/viterbi.ts";

export default definePlugin({
  name: "fec",
  blocks: [encoder, decoder, reedSolomon.encoder, reedSolomon.decoder, blockInterleaver, convolutionalInterleaver],
  subgraphs: shippedSubgraphs("ccsds.encoder", "ccsds.decoder"),
});
