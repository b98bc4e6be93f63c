import type { Command } from "commander";
import { suggest, ValueError } from "../../block/index.ts";
import { byType, type Listing, listTypes, loadRegistry } from "../../graph/index.ts";
import { groupBy } from "../../group.ts";
import { printable, table } from "../../text.ts";
import { collect } from "../options.ts";
import { paramRows, portRows, usageOf } from "../output/describe.ts";
import { blockReference } from "../output/reference.ts";

function details(block: Listing): string {
  const section = (title: string, rows: string[][]): string => (rows.length ? `\n${title}\n${table(rows, "  ")}` : "");
  return [
    `${block.type}: ${block.summary}\n`,
    block.description ? `\n${block.description}\n` : "",
    block.file ? `\nIt is the subgraph ${block.file}\n` : "",
    section("Parameters", paramRows(block)),
    section("Inputs", portRows(block.inputs)),
    section("Outputs", portRows(block.outputs)),
    section("Example", [[usageOf(block)]]),
  ].join("");
}

interface BlocksFlags {
  readonly plugin?: string[];
  readonly search?: boolean;
  readonly json?: boolean;
  readonly markdown?: boolean;
}

/** Letters and digits in lower case, with British and American spellings alike. */
const folded = (text: string): string =>
  text
    .toLowerCase()
    .replaceAll("z", "s")
    .replaceAll("ser", "sor")
    .replace(/[^\p{L}\d]+/gu, " ");

/** The types whose text has a word that begins with each of the words. */
function search(all: readonly Listing[], words: string): Listing[] {
  const wanted = folded(words).split(" ").filter(Boolean);
  return all.filter(({ type, family, summary, description, params = {} }) => {
    const about = Object.entries(params).flatMap(([name, param]) => [name, param.description, param.enum]);
    const text = folded(["", type, family, summary, description, ...about].join(" "));
    return wanted.length > 0 && wanted.every((word) => text.includes(` ${word}`));
  });
}

function grouped(listings: readonly Listing[]): string {
  const lines = table(
    listings.map(({ type, summary }) => [type, summary]),
    "  ",
  ).split("\n");
  const group = ([name, own]: [string, Listing[]]): string =>
    `${printable(name)}\n${own.map((one) => `${lines[listings.indexOf(one)]}\n`).join("")}`;
  return [...groupBy(listings, ({ family }) => family)].map(group).join("\n");
}

async function listBlocks(words: string[], flags: BlocksFlags): Promise<void> {
  const all = listTypes(await loadRegistry(flags.plugin));
  const asked = words.join(" ");
  const one = flags.search ? undefined : all.find(({ type }) => type === asked);
  const named = all.filter(({ type, family }) => !asked || type.startsWith(`${asked}.`) || family === asked);
  // What looks like a type is not searched for, so that a misspelt one gets its correction.
  const searches = flags.search || (named.length === 0 && !asked.includes("."));
  const chosen = one ? [one] : searches ? search(all, asked) : named;
  if (chosen.length === 0) {
    if (searches)
      throw new ValueError(
        `no block type "${asked}", and none that speaks of it. docs/gnuradio.md has GNU Radio's names.`,
      );
    throw new ValueError(
      `no block type "${asked}". ${suggest(
        asked,
        all.map(({ type }) => type),
      )}`,
    );
  }
  const builtIn = flags.plugin ? (await loadRegistry()).plugins.map(({ name }) => name) : [];
  if (flags.json) {
    const sorted = chosen.toSorted(byType);
    process.stdout.write(`${JSON.stringify(one ?? sorted, null, 2)}\n`);
  } else if (flags.markdown)
    process.stdout.write(blockReference(chosen.filter(({ family }) => !builtIn.includes(family))));
  else process.stdout.write(one ? details(one) : grouped(chosen));
}

export function addBlocks(program: Command): void {
  program
    .command("blocks")
    .description("list the blocks by family, search them, or describe one")
    .argument("[words...]", "a block type, a family such as `filter`, or words to search for")
    .option("--search", "search for the words even if they name a type or a family")
    .option("--plugin <file>", "include a plugin's blocks; may be repeated", collect)
    .option("--json", "print the definitions as JSON")
    .option("--markdown", "print a reference in Markdown; with --plugin, of the plugins' blocks alone")
    .action(listBlocks);
}
