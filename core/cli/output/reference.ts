/** The block reference in Markdown, from the definitions. */
import { basename } from "node:path";
import type { Listing } from "../../graph/index.ts";
import { groupBy } from "../../group.ts";
import { paramRows, portRows, usageOf } from "./describe.ts";

/** Outside code spans, `<` would open a tag and `*` emphasis. */
function prose(text: string): string {
  return text.replace(/(`[^`]*`)|[<*]/g, (match, code) => code ?? `\\${match}`);
}

function markdownTable(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const line = (cells: readonly string[]): string =>
    `| ${cells
      .map((cell) =>
        prose(cell)
          .replaceAll("|", "\\|")
          .replace(/\s*\n\s*/g, " "),
      )
      .join(" | ")} |`;
  return rows.length > 0 ? [[headings, headings.map(() => "---"), ...rows].map(line).join("\n")] : [];
}

const named = ([name, ...rest]: readonly string[]): string[] => [`\`${name}\``, ...rest];
const link = ({ type }: Listing): string => `[${type}](#${type.toLowerCase().replaceAll(".", "")})`;

function entry(block: Listing): string[] {
  const side = (title: string, rows: string[][]): string[][] => rows.map((row) => [title, ...named(row)]);
  const ports = [...side("input", portRows(block.inputs)), ...side("output", portRows(block.outputs))];
  return [
    `### ${block.type}`,
    prose(block.summary),
    ...(block.file ? [`It is the subgraph \`${basename(block.file)}\`.`] : []),
    ...(block.description ? [block.description] : []),
    `\`\`\`yaml\n${usageOf(block)}\n\`\`\``,
    ...markdownTable(["parameter", "type", "default", "meaning"], paramRows(block).map(named)),
    ...markdownTable(["port", "name", "type", "notes"], ports),
  ];
}

export function blockReference(listings: readonly Listing[]): string {
  const families = [...groupBy(listings, ({ family }) => family)];
  const parts = [
    "# Blocks",
    "Written by `iqflow blocks --markdown` from the blocks' definitions. `iqflow blocks TYPE` shows one in the terminal.\n" +
      "Bare numbers are in SI units and radians. A tunable parameter can change while a graph runs.",
    ...markdownTable(
      ["family", "blocks"],
      families.map(([name, own]) => [name, own.map(link).join(", ")]),
    ),
    ...families.flatMap(([name, own]) => [`## ${name}`, ...own.flatMap(entry)]),
  ];
  return `${parts.join("\n\n")}\n`;
}
