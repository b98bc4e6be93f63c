/** Runs the theory and the experiments, and writes them up as one page. */
import { accessSync, constants, existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  type JobResult,
  packageFile,
  packageVersion,
  printable,
  type ReportSection,
  renderReport,
  runJobs,
  SweepDisplay,
  type SweepLoadOptions,
  table,
  ValueError,
} from "../../../core/index.ts";
import { type Experiment, loadExperiment } from "../experiment/load.ts";
import { Results } from "../experiment/results.ts";
import { sectionOf } from "../experiment/section.ts";
import { modelSections } from "./model.ts";
import { runSections } from "./runs.ts";

export interface ReproduceOptions extends SweepLoadOptions {
  readonly output: string;
  readonly workers?: number;
}

const PAPER = {
  title: "Distributed receive beamforming, reproduced",
  summary:
    'The analysis and experiments of Quitin, Irish and Madhow, "A scalable architecture for distributed receive ' +
    'beamforming: analysis and experimental demonstration". The radios are simulated; nothing here ran on hardware.',
};

/** A wrong path should not cost the minutes that the runs take. */
function checkOutput(output: string): void {
  if (!/\.html?$/i.test(output)) throw new ValueError(`--output ${output}: the report's name must end in .html.`);
  try {
    if (statSync(output, { throwIfNoEntry: false })?.isDirectory()) throw new Error("EISDIR");
    accessSync(existsSync(output) ? output : dirname(output), constants.W_OK);
  } catch {
    throw new ValueError(`--output ${output}: cannot write a file there. Check that its folder exists and is yours.`);
  }
}

async function loadAll(files: readonly string[], options: SweepLoadOptions): Promise<Experiment[]> {
  const folder = packageFile("flowgraphs", "experiments");
  const shipped = (): string[] => readdirSync(folder).filter((name) => name.endsWith(".yaml"));
  const experiments: Experiment[] = [];
  for (const file of files.length > 0 ? files : shipped().map((name) => join(folder, name))) {
    experiments.push(await loadExperiment(file, options));
  }
  return files.length > 0 ? experiments : experiments.sort((a, b) => a.report.order - b.report.order);
}

/** One pool serves all the experiments. */
async function runAll(experiments: readonly Experiment[], workers?: number): Promise<JobResult[][]> {
  const jobs = experiments.map(({ points }) => points.flatMap((point) => point.jobs));
  const display = new SweepDisplay();
  const progress = { total: jobs.flat().length, done: 0, failed: 0, resumed: 0 };
  const onResult = ({ error }: JobResult): void => {
    progress.done++;
    if (error !== undefined) progress.failed++;
    display.update(progress);
  };
  display.update(progress);
  const outcomes = await runJobs(jobs.flat(), { workers, onResult }).finally(() => display.erase());
  return jobs.map(({ length }) => outcomes.splice(0, length));
}

function printTables({ title, items }: ReportSection): void {
  const tables = items.flatMap((item) => (typeof item === "object" && "table" in item ? [item.table] : []));
  for (const { columns, rows } of tables) {
    const cells = [columns, ...rows].map((row) => row.map((cell) => printable(String(cell))));
    process.stdout.write(`${printable(title)}\n${table(cells, "  ")}\n`);
  }
}

export async function reproduce(files: readonly string[], options: ReproduceOptions): Promise<void> {
  const began = performance.now();
  const note = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
  checkOutput(options.output);
  const experiments = await loadAll(files, options);
  const whole = files.length === 0;
  if (whole) note("Working out the theory and its Monte Carlo.");
  const sections = whole ? [...modelSections(), ...runSections()] : [];

  const outcomes = await runAll(experiments, options.workers);
  const results = experiments.map((experiment, i) => new Results(experiment, outcomes[i]));
  sections.push(...results.map(sectionOf));
  const { title, summary } = whole ? PAPER : { title: "Experiments", summary: "" };
  const made = `Made by iqflow ${packageVersion()}.`;
  writeFileSync(options.output, await renderReport({ title, summary: `${summary} ${made}`.trim(), sections }));

  for (const section of sections) printTables(section);
  for (const warning of new Set(outcomes.flat().flatMap(({ summary }) => summary?.warnings ?? []))) {
    note(`warning: ${warning}`);
  }
  note(`Wrote ${options.output} in ${Math.round((performance.now() - began) / 1000)} s.`);
  const faults = results.flatMap((result) => [...result.faults]);
  if (faults.length > 0) throw new Error(["The report is incomplete:", ...faults.map(printable)].join("\n"));
}
