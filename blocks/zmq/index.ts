import { definePlugin } from "../../core/graph/index.ts";
import { messageSink, messageSource } from "./messages.ts";
import sink from "./sink.ts";
import { loadZeromq } from "./socket.ts";
import source from "./source.ts";

const all = [source, sink, messageSource, messageSink];

export default definePlugin({
  name: "zmq",
  blocks: all,
  // Without the package, the run fails before any block has opened a file.
  bind: ({ blocks }) =>
    blocks.some(({ definition }) => all.includes(definition))
      ? { open: async () => void (await loadZeromq()) }
      : undefined,
});
