import type { Command } from "commander";
import { type Block, suggest, ValueError } from "../block/index.ts";
import { loadRegistry } from "../graph/index.ts";
import { paramRows, portRows, usageOf } from "./describe.ts";
import { collect } from "./options.ts";
import { table } from "./table.ts";

function details(block: Block): string {
  const section = (title: string, rows: string[][]): string => (rows.length ? `\n${title}\n${table(rows, "  ")}` : "");
  return [
    `${block.type}: ${block.summary}\n`,
    block.description ? `\n${block.description}\n` : "",
    section("Parameters", paramRows(block)),
    section("Inputs", portRows(block.inputs)),
    section("Outputs", portRows(block.outputs)),
    section("Example", [[usageOf(block)]]),
  ].join("");
}

export function addBlocks(program: Command): void {
  program
    .command("blocks")
    .description("list the blocks, or describe one")
    .argument("[type]", "a block type, or a family such as `filter`")
    .option("--plugin <file>", "include a plugin's blocks; may be repeated", collect)
    .option("--json", "print the definitions as JSON")
    .action(async (type: string | undefined, flags: { plugin?: string[]; json?: boolean }) => {
      const { blocks } = await loadRegistry(flags.plugin);
      const one = blocks.get(type ?? "");
      const family = [...blocks.values()].filter((block) => !type || block.type.startsWith(`${type}.`));
      if (!one && family.length === 0)
        throw new ValueError(`no block type "${type}". ${suggest(type ?? "", blocks.keys())}`);
      family.sort((a, b) => (a.type < b.type ? -1 : 1));
      if (flags.json) process.stdout.write(`${JSON.stringify(one ?? family, null, 2)}\n`);
      else process.stdout.write(one ? details(one) : table(family.map((block) => [block.type, block.summary])));
    });
}
