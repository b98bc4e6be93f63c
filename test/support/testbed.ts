import { packageFile } from "../../core/index.ts";
import { play } from "./graphs.ts";
import { mean } from "./signals.ts";

export const flowgraph = (name: string): string => packageFile("flowgraphs", name);

/** The `cycle` events and the summary of a run for each of the seeds 1 to `seeds`. */
export async function runs(set, { graph = "testbed.yaml", seeds = 1, cycles = 200, ...options } = {}) {
  const results = [];
  const duration = (cycles + 1) * (set.cycle ?? 0.05);
  for (let seed = 1; seed <= seeds; seed++) {
    const { events, summary } = await play(flowgraph(graph), { set, seed, duration, ...options });
    results.push({ cycles: events.filter(({ probe }) => probe === "cycle"), figures: summary.figures });
  }
  return results;
}

/** The mean coherence over the later half of each run. */
export const steady = (results): number => mean(results.map(({ figures }) => figures.coherence));

/** The first cycle at which the mean over the runs reaches 0.9. */
export const converged = (results): number =>
  results[0].cycles.findIndex((_, k) => mean(results.map(({ cycles }) => cycles[k]?.coherence ?? 0)) >= 0.9);
