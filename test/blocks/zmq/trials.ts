import { gaussians } from "../../support/signals.ts";
import { cross, crossMessages } from "./support.ts";

const trial = (seed: number) => ({
  inputs: { in: gaussians(2 * 500, seed) },
  tags: { in: [60, 61, 499].map((index) => ({ index, key: "mark", value: index })) },
  run: cross,
});

const messages = (seed: number) => ({ messages: { in: [{ time: 0, value: { seed } }] }, run: crossMessages });

export default { "zmq.source": trial, "zmq.sink": trial, "zmq.message_source": messages, "zmq.message_sink": messages };
