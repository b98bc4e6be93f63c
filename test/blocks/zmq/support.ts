import { join } from "node:path";
import { runBlock } from "../../../core/entry/testing.ts";
import { scratch } from "../../support/cli.ts";
import { freePort } from "../../support/ports.ts";

export const freshAddress = (): string => `ipc://${join(scratch(), "socket")}`;

export const freeTcpAddress = async (): Promise<string> => `tcp://127.0.0.1:${await freePort()}`;

/** Sends a trial's input through a zmq.sink, and gives what a zmq.source makes of it. */
export async function cross(trial, sink = {}, source = sink) {
  const address = freshAddress();
  const { duration: _, speed, ...rest } = trial;
  const [, received] = await Promise.all([
    runBlock("zmq.sink", { ...rest, params: { address, socket: "push", tags: true, ...sink } }),
    runBlock("zmq.source", {
      chunk: trial.chunk,
      type: trial.type,
      speed,
      params: { address, socket: "pull", rate: 1e6, tags: true, ...source },
    }),
  ]);
  return received;
}

/** The same for messages, whose times depend on the wall clock. */
export async function crossMessages({ messages, chunk }) {
  const address = freshAddress();
  const [, received] = await Promise.all([
    runBlock("zmq.message_sink", { messages, chunk, params: { address, socket: "push" } }),
    runBlock("zmq.message_source", { chunk, params: { address, socket: "pull", timeout: 0.05 } }),
  ]);
  return { messages: { out: received.messages.out.map(({ value }) => value) } };
}
