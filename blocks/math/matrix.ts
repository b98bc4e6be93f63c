import { array, complex, defineBlock, many, SIGNAL, ValueError } from "../../core/block/index.ts";
import { COMBINE, kernels } from "../../native/index.ts";
import { Scratch } from "../stream/index.ts";

const SIDE = { minItems: 1, maxItems: 256 };

export default defineBlock({
  type: "math.matrix",
  summary: "Multiplies its inputs by a matrix: each output is a weighted sum of them.",
  description: "out_i = Σ matrix[i][j]·in_j",
  params: {
    matrix: array(array(complex(), SIDE), {
      ...SIDE,
      tunable: true,
      description: "A row for each output, with a weight for each input.",
    }),
  },
  inputs: { in: many(SIGNAL, { least: 1 }) },
  outputs: { out: many(SIGNAL) },
  example: {
    matrix: [
      [1, 1],
      [1, -1],
    ],
  },
  plan({ matrix }, { inputs, outputs }) {
    const [rows, columns] = [outputs, inputs].map((ports) => Object.keys(ports).length);
    if (matrix.length < rows || matrix.some(({ length }) => length !== columns)) {
      throw new ValueError(
        `${columns} inputs and ${rows} outputs are connected, so it needs ${rows} rows of ${columns}. To use one output twice, name it: out0.`,
        "matrix",
      );
    }
    if (inputs.in0 === "real" && matrix.flat().some(({ im }) => im !== 0)) {
      throw new ValueError("complex weights need complex signals.", "matrix");
    }
    return {};
  },
  create({ matrix }, { inputs }) {
    const native = kernels();
    const scratch = new Scratch();
    const real = inputs.in[0].type === "real";
    return {
      process({ in: x }, { out }) {
        for (let i = 0; i < out.length; i++) {
          const y = out[i];
          for (let j = 0; j < x.length; j++) {
            const { re, im } = matrix[i][j];
            if (!real) (j === 0 ? native.scale : native.mix)(y, x[j], re, im);
            else {
              const term = j === 0 ? y : scratch.take(y.length);
              native.gain(term, x[j], re);
              if (j > 0) native.combine(y, y, term, COMBINE.add);
            }
          }
        }
      },
      update(params) {
        matrix = params.matrix;
      },
    };
  },
});
