/** `iqflow reproduce`. Its work loads only when it is asked for. */
import type { Command } from "commander";
import { collectSetting, quantityOption, wholeOption } from "../../../core/index.ts";

export function addReproduce(program: Command): void {
  program
    .command("reproduce")
    .description("write an HTML report of the paper's theory and experiments, or of your own experiments")
    .argument("[experiments...]", "experiment files (default: the theory, and every shipped experiment)")
    .option("--output <file>", "the report", "report.html")
    .option("--set <name=value>", "fix a parameter in every experiment; may be repeated", collectSetting)
    .option("--seeds <n>", "run seeds 1 to N at each point", wholeOption(1))
    .option("--duration <time>", "stream time of each run", quantityOption("s"))
    .option("--workers <n>", "runs at once (default: one a core)", wholeOption(1, 1024))
    .action(async (files: string[], flags) => (await import("../report/reproduce.ts")).reproduce(files, flags));
}
