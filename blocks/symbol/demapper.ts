import { choice, defineBlock, number, SIGNAL, ValueError } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { bitsTable } from "../coding/index.ts";
import { CONSTELLATION, Constellation } from "./constellation.ts";
import { softDecider } from "./decisions.ts";
import { DIFFERENTIAL, SectorCode } from "./differential.ts";

const TYPES = { bits: "bit", values: "byte", soft: "real" } as const;

export default defineBlock({
  type: "symbol.demapper",
  summary: "Decides which point of a constellation each symbol is, as hard or soft decisions.",
  description:
    "It undoes `symbol.mapper`, on symbols at the points' own level. A soft bit is the log-likelihood ratio " +
    "(d₀² − d₁²)/noise², where the distances are to the nearest points with a 0 and a 1 there: positive for a 1.",
  params: {
    constellation: CONSTELLATION,
    output: choice(["bits", "values", "soft"], {
      default: "bits",
      description: "Bits, a byte for each symbol, or a real number for each bit.",
    }),
    differential: DIFFERENTIAL,
    noise: number({
      unit: "amplitude",
      default: 1,
      exclusiveMinimum: 0,
      tunable: true,
      description: "The noise's RMS amplitude. It only scales soft bits.",
    }),
  },
  inputs: { in: SIGNAL },
  outputs: { out: ["bit", "byte", "real"] },
  example: { constellation: "16qam", output: "soft" },
  ports: ({ output }) => ({ outputs: { out: TYPES[output] } }),
  plan(params, { inputs }) {
    const constellation = new Constellation(params.constellation);
    if (inputs.in === "real" && !constellation.isReal)
      throw new ValueError("its points are complex, but its input is real.", "constellation");
    if (params.differential && params.output === "soft") {
      throw new ValueError(
        "soft bits need the true phase. Train the equaliser on known symbols instead.",
        "differential",
      );
    }
    if (params.differential) new SectorCode(constellation);
    return { interpolation: params.output === "values" ? 1 : constellation.bits };
  },
  create(params, { inputs: { in: input }, plan: { interpolation: bits = 1 } }) {
    const native = kernels();
    const constellation = new Constellation(params.constellation);
    const points = constellation.table(input.width);
    const soften = params.output === "soft" ? softDecider(constellation, input.width) : undefined;
    const code = params.differential ? new SectorCode(constellation) : undefined;
    const unpacked = bitsTable(bits);
    let store = new Uint8Array(0);
    return {
      process({ in: x }, { out: y }) {
        if (soften) return soften(y as Float32Array, x, params.noise ** -2);
        if (store.length < input.count) store = new Uint8Array(input.count);
        const values = bits > 1 ? store.subarray(0, input.count) : (y as Uint8Array);
        native.nearest(values, x, points, input.width);
        code?.decode(values);
        if (bits > 1) native.lookUp(y, values, unpacked);
      },
      update(next) {
        params = next;
      },
    };
  },
});
