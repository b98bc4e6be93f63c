import { runBlock } from "../../../core/entry/testing.ts";
import { loadGraph, runGraph } from "../../../core/index.ts";
import { freePort } from "../../support/ports.ts";

/** Starts a source with a probe or nothing after it, and resolves once it listens. */
export async function listening(source, options = {}) {
  const blocks = { source, ...(source.packets && { report: { type: "probe" } }) };
  const run = runGraph(await loadGraph({ blocks, connect: source.packets ? ["source -> report"] : [] }), options);
  const [events, chunks] = [[], []];
  run.events.subscribe((event) => events.push(event));
  if (!source.packets) run.tap("source").subscribe((chunk) => chunks.push(chunk));
  await new Promise((resolve) => run.status.subscribe((status) => status !== "starting" && resolve()));
  const result = async () => ({
    summary: await run.done,
    events,
    y: chunks.flatMap(({ samples }) => [...samples]),
    tags: chunks.flatMap(({ tags }) => tags),
  });
  return { run, result };
}

/** Sends a trial's input through a sink of this protocol, and gives what its source makes of it. */
export async function cross(protocol, { duration: _, params, ...trial }, shared = {}) {
  const address = await freePort();
  const tcp = protocol === "tcp";
  const source = {
    type: `${protocol}.source`,
    address,
    ...(!shared.packets && { rate: 1e6 }),
    ...(tcp && { listen: true, ends: true }),
    ...shared,
  };
  const { result } = await listening(source, { chunk: trial.chunk });
  await runBlock(`${protocol}.sink`, { ...trial, params: { address, ...(tcp && { listen: false }), ...shared } });
  return result();
}
