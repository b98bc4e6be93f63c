/** What the manual, the command line and editors tell of each type, be it a block or a subgraph. */
import { readFileSync } from "node:fs";
import { isMap, isNode, parseDocument } from "yaml";
import type { Block, Fields } from "../../block/index.ts";
import { packageFile } from "../../package.ts";
import type { Registry } from "../registry.ts";

export type Listing = Omit<Block, "create"> & {
  /** The name of the plugin that offers it. */
  readonly family: string;
  /** The flowgraph of a subgraph. */
  readonly file?: string;
};

export const byType = (a: Listing, b: Listing): number => (a.type < b.type ? -1 : 1);

/** For a built-in family: its subgraphs, which stand in flowgraphs/blocks under the names of their types. */
export function shippedSubgraphs(...types: string[]): Record<string, string> {
  const folder = packageFile("flowgraphs", "blocks");
  return Object.fromEntries(types.map((type) => [type, `${folder}/${type}.yaml`]));
}

/** A subgraph is described by its comments: the one above `description`, and one after each parameter and port. */
function listSubgraph(type: string, file: string, family: string): Listing {
  const text = readFileSync(file, "utf8");
  const document = parseDocument(text);
  const section = (name: string): [name: string, value: unknown, comment: string][] => {
    const map = document.get(name, true);
    return (isMap(map) ? map.items : []).map(({ key, value }) =>
      isNode(value) ? [String(key), value.toJSON(), value.comment?.trim() ?? ""] : [String(key), null, ""],
    );
  };
  const params: Fields = Object.fromEntries(
    section("params").map(([name, value, description]) => [
      name,
      { default: value ?? undefined, optional: true, description },
    ]),
  );
  const ports = (side: string): Block["inputs"] =>
    Object.fromEntries(section(side).map(([name, , comment]) => [name, comment as never]));
  const description = /((?:^#.*\n)+)description:/m.exec(text)?.[1].replace(/^# ?/gm, "").trim();
  const summary = `${String(document.get("description") ?? "A subgraph").replace(/\.$/, "")}.`;
  return { type, family, file, summary, description, params, inputs: ports("inputs"), outputs: ports("outputs") };
}

/** Family by family, each sorted by type. */
export function listTypes({ plugins, blocks, subgraphs }: Registry): Listing[] {
  return plugins.flatMap(({ name: family, blocks: own = [], subgraphs: files = {} }, i) => {
    const later = plugins.slice(i + 1);
    return [
      ...own.filter((block) => blocks.get(block.type) === block).map((block) => ({ ...block, family })),
      ...[...subgraphs]
        .filter(([type]) => Object.hasOwn(files, type) && !later.some((other) => other.subgraphs?.[type]))
        .map(([type, file]) => listSubgraph(type, file, family)),
    ].sort(byType);
  });
}
