import { defineBlock, integer } from "../../../core/block/index.ts";
import { COMBINE, kernels } from "../../../native/index.ts";
import { SIGNAL_FRAMES } from "../types.ts";

export default defineBlock({
  type: "frames.average",
  summary: "Gives the mean of every so many frames, element by element.",
  description: "Frames that do not make up a last mean are dropped.",
  params: { frames: integer({ minimum: 1, maximum: 2 ** 20, description: "Frames in each mean." }) },
  inputs: { in: SIGNAL_FRAMES },
  outputs: { out: SIGNAL_FRAMES },
  example: { frames: 4 },
  // It takes frames as they come, so that its input's buffer need not hold a whole mean's worth.
  plan: ({ frames }) => ({ decimation: frames, stride: 1 }),
  create({ frames }, { inputs: { in: input }, outputs: { out } }) {
    const native = kernels();
    const { width } = input;
    const sum = new Float32Array(width);
    return {
      work() {
        const count = Math.min(input.count, out.count * frames - (input.index % frames));
        let made = 0;
        for (let n = 0; n < count; n++) {
          native.combine(sum, sum, input.samples.subarray(n * width, (n + 1) * width), COMBINE.add);
          if ((input.index + n + 1) % frames !== 0) continue;
          native.gain(out.samples.subarray(made * width, ++made * width), sum, 1 / frames);
          sum.fill(0);
        }
        input.consume(count);
        out.produce(made);
      },
    };
  },
});
