import { Command } from "commander";
import { packageVersion } from "../package.ts";
import { addBlocks } from "./blocks.ts";
import { addCheck } from "./check.ts";
import { addGraph } from "./graph.ts";
import { addProject } from "./project.ts";
import { addRun } from "./run.ts";
import { addSchema } from "./schema.ts";
import { addSweep } from "./sweep.ts";

/** The commands of the core. Plugins add theirs to it. */
export function createProgram(): Command {
  const program = new Command("iqflow")
    .description("Streaming dataflow for software-defined radio.")
    .version(packageVersion())
    .exitOverride();
  addRun(program);
  addCheck(program);
  addBlocks(program);
  addGraph(program);
  addSchema(program);
  addProject(program);
  addSweep(program);
  return program;
}
