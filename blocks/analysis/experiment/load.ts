/** Reads and checks an experiment, running nothing. */
import { resolve } from "node:path";
import {
  decode,
  entriesOf,
  type Job,
  type Located,
  loadSweep,
  object,
  Problems,
  readYaml,
  type SweepLoadOptions,
} from "../../../core/index.ts";
import { ALGORITHM, CLOCK, TIMING } from "../settings.ts";
import type { Scenario } from "../simulation/cluster.ts";
import type { Clock, Timing } from "../theory/phase-error.ts";
import { REPORT, type ReportSpec } from "./format.ts";
import { Names } from "./names.ts";

const { q1Squared, q2Squared, carrier } = CLOCK;
const SCENARIO = object({ ...ALGORITHM, ...TIMING, q1_squared: q1Squared, q2_squared: q2Squared, carrier });

/** One combination of the swept values. */
export interface Point {
  /** The swept values, in SI units. */
  readonly params: Readonly<Record<string, unknown>>;
  /** A job a seed. */
  readonly jobs: Job[];
  /** What `monte_carlo` asks for here. */
  readonly scenario?: Scenario & Clock & Timing;
}

export interface Experiment {
  readonly file: string;
  readonly report: ReportSpec;
  /** The `report` section as it was written, for the places of errors. */
  readonly source: Located;
  /** The file's own `params`, with what the command line gives for them. */
  readonly variables: ReadonlyMap<string, Located>;
  readonly fixed: Readonly<Record<string, unknown>>;
  readonly points: readonly Point[];
}

function scenarioOf(node: Located, names: Names, problems: Problems): Point["scenario"] {
  const given = decode(names.resolve(node), SCENARIO, "monte_carlo", problems);
  return given && { ...given, q1Squared: given.q1_squared, q2Squared: given.q2_squared };
}

export async function loadExperiment(path: string, options: SweepLoadOptions = {}): Promise<Experiment> {
  const file = resolve(path);
  const { runs } = await loadSweep(file, options);
  const problems = new Problems();
  const sections = entriesOf(readYaml(file, problems));
  const source = sections.get("report") as Located;
  if (!source) problems.add({ file }, 'has no "report" section to say what to draw. `iqflow sweep` runs it as it is.');
  const report = source && (decode(source, REPORT, "report", problems) as ReportSpec);
  problems.raise();

  const context = { variables: entriesOf(sections.get("params")), fixed: options.set ?? {} };
  const model = entriesOf(source).get("monte_carlo");
  const probes = [
    ...report.plots.map(({ probe }) => probe),
    ...report.tables.flatMap(({ columns }) => columns.map(({ when }) => when?.probe)),
  ].filter((probe) => probe !== undefined);
  const points = new Map<string, Point>();
  for (const { params, job } of runs) {
    const key = JSON.stringify(params);
    const point = points.get(key) ?? {
      ...{ params, jobs: [] as Job[] },
      scenario: model && scenarioOf(model, Names.ofRun(problems, context, params, job), problems),
    };
    points
      .set(key, point)
      .get(key)
      ?.jobs.push({ ...job, events: probes });
  }
  problems.raise();
  return { file, report, source, ...context, points: [...points.values()] };
}
