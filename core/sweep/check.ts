/** Refuses a sweep that is wrong as a whole. A point that is wrong alone is left to fail in its turn. */
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { entriesOf, type Graph, GraphError, type Located, loadGraph, type Problems } from "../graph/index.ts";
import type { Job } from "./job.ts";

/** How many runs, spread over the sweep, are tried before it counts as wrong. */
const TRIED = 32;

const load = (job: Job): Promise<Graph | GraphError> =>
  loadGraph(job.graph, job).catch((error) => (error instanceof GraphError ? error : Promise.reject(error)));

function filesWritten({ blocks }: Graph): string[] {
  const paths = blocks.flatMap(({ definition, params }) =>
    Object.entries(definition.params ?? {}).flatMap(([name, { role }]) => (role === "write" ? [params[name]] : [])),
  );
  const isDevice = (file: string): boolean => statSync(file, { throwIfNoEntry: false })?.isCharacterDevice() ?? false;
  return paths.filter((file) => typeof file === "string").filter((file) => !isDevice(file));
}

/** Gives the graph of the first run that loads. `named` is where the sweep names its graph. */
export async function checkRuns(jobs: readonly Job[], named: Located): Promise<Graph> {
  const refusal = (message: string): GraphError => new GraphError([{ place: named.place, message }]);
  const tried = Math.min(jobs.length, TRIED);
  let failure: GraphError | undefined;
  for (let i = 0; i < tried; i++) {
    const index = Math.round((i * (jobs.length - 1)) / Math.max(tried - 1, 1));
    const graph = await load(jobs[index]);
    if (graph instanceof GraphError) {
      const file = resolve(named.base, String(jobs[index].graph));
      failure ??= existsSync(file) ? graph : refusal(`${file}: no such file.`);
      continue;
    }
    const written = filesWritten(graph);
    const others = written.length > 0 ? new Set([jobs[index + 1], jobs[jobs.length - 1]]) : [];
    for (const job of others) {
      const other = job && job !== jobs[index] ? await load(job) : undefined;
      const shared = other && !(other instanceof GraphError) && filesWritten(other).find((f) => written.includes(f));
      if (shared) throw refusal(`several runs would write ${shared}. Under "set", give it a name with $run in it.`);
    }
    return graph;
  }
  throw failure;
}

/** Reports measures that can never have a value, and passes them all on. */
export function checkMeasures(
  measures: Job["measures"],
  section: Located | undefined,
  problems: Problems,
): Job["measures"] {
  for (const [name, { place }] of entriesOf(section)) {
    const { field, reduce = "count", from = 0, to = Number.POSITIVE_INFINITY } = measures?.[name] ?? {};
    if (field === undefined && reduce !== "count") problems.add(place, `${name}: the ${reduce} needs a "field".`);
    if (to <= from) problems.add(place, `${name}: "to" must be later than "from".`);
  }
  return measures;
}
