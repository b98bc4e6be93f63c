import { gaussians } from "../../support/signals.ts";
import { cross } from "./support.ts";

const trial = (seed: number) => ({
  inputs: { in: gaussians(2 * 500, seed) },
  tags: { in: [60, 61, 499].map((index) => ({ index, key: "mark", value: index })) },
  run: cross,
});

export default { "zmq.source": trial, "zmq.sink": trial };
