import { BURST_END, BURST_START, boolean, defineBlock, SIGNAL, ValueError, widthOf } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { CONSTELLATION, Constellation } from "./constellation.ts";
import { DIFFERENTIAL, SectorCode } from "./differential.ts";

export default defineBlock({
  type: "symbol.mapper",
  summary: "Maps bits or values to the points of a constellation: PSK, QAM, PAM or any list.",
  description:
    "A stream of bits is taken in groups, the most significant first. A stream of bytes has one symbol's value in " +
    "each; a value that has no point gives zero. In QAM and QPSK the first half of the bits choose I, and 0 is the most negative level.",
  params: {
    constellation: CONSTELLATION,
    differential: DIFFERENTIAL,
    bursts: boolean({ default: false, description: "Give zeros outside tagged bursts." }),
  },
  inputs: { in: ["bit", "byte"] },
  outputs: { out: SIGNAL },
  example: { constellation: "16qam" },
  plan(params, { inputs, outputs }) {
    const constellation = new Constellation(params.constellation);
    if (outputs.out === "real" && !constellation.isReal) {
      throw new ValueError("its points are complex, but it feeds a real input.", "constellation");
    }
    if (params.differential) new SectorCode(constellation);
    return { decimation: inputs.in === "bit" ? constellation.bits : 1 };
  },
  create(params, { inputs: { in: input }, outputs: { out }, plan: { decimation: bits = 1 } }) {
    const native = kernels();
    const constellation = new Constellation(params.constellation);
    const width = widthOf(out.type);
    const table = constellation.table(width, 256);
    const code = params.differential ? new SectorCode(constellation) : undefined;
    let store = new Uint8Array(0);
    let inBurst = false;

    function silence(y: Float32Array): void {
      let from = 0;
      for (const { index, key } of input.tags(input.count)) {
        if (key !== (inBurst ? BURST_END : BURST_START)) continue;
        const symbol = Math.floor((index - input.index) / bits);
        if (inBurst) from = symbol + 1;
        else y.fill(0, width * from, width * symbol);
        inBurst = !inBurst;
      }
      if (!inBurst) y.fill(0, width * from);
    }

    return {
      process({ in: x }, { out: y }) {
        if (store.length < out.count) store = new Uint8Array(out.count);
        const values = bits > 1 || code ? store.subarray(0, out.count) : x;
        if (bits > 1) native.packBits(values, x, bits, 0);
        code?.encode(values, bits > 1 ? values : x);
        native.lookUp(y, values, table);
        if (params.bursts) silence(y);
      },
    };
  },
});
