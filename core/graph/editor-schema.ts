/** The JSON Schemas that editors use. They describe what is written, where any value may be text such as `$rate`. */
import { object, requiredOf, type Schema } from "../block/index.ts";
import { PANELS } from "./check/panels.ts";
import { byType, listTypes } from "./plugins/listing.ts";
import type { Registry } from "./registry.ts";
import { ENTRY_KEYS, FLOWGRAPH_SCHEMA, INHERIT } from "./syntax/format.ts";

const REFERENCE = { type: "string", pattern: "\\$" };

/** The schema of what may be written for a value of `schema`. */
export function writtenSchema(schema: Schema): object {
  const { description, default: fallback, type, properties, items, additionalProperties: others } = schema;
  const about = { description, default: fallback };
  const forms = (...anyOf: object[]): object => ({ ...about, anyOf });
  if (schema.anyOf) return forms(...schema.anyOf.map(writtenSchema));
  if (schema.enum) return forms({ enum: schema.enum }, REFERENCE);
  if (schema.role === "complex" || type === undefined) return about;
  if (type === "array")
    return forms({ type, items: writtenSchema(items ?? {}) }, writtenSchema(items ?? {}), REFERENCE);
  if (type === "string") return { ...about, type: ["string", "number"] };
  if (type === "boolean") return forms({ type }, REFERENCE);
  if (type !== "object") {
    const { minimum, exclusiveMinimum, maximum } = schema;
    return { ...about, type: [type, "string"], minimum, exclusiveMinimum, maximum };
  }
  return {
    ...about,
    type: [type, "string"],
    properties: Object.fromEntries(Object.entries(properties ?? {}).map(([key, item]) => [key, writtenSchema(item)])),
    required: requiredOf(properties ?? {}),
    additionalProperties: typeof others === "object" ? writtenSchema(others) : others,
  };
}

function flowgraphSchema(registry: Registry): object {
  const sorted = listTypes(registry).sort(byType);
  const cases = sorted.map((block) => {
    const own = writtenSchema(object(block.params ?? {})) as { properties: object };
    const common = Object.fromEntries([...Object.keys(ENTRY_KEYS), "inherit"].map((key) => [key, true]));
    return {
      if: { required: ["type"], not: { required: ["inherit"] }, properties: { type: { const: block.type } } },
      // biome-ignore lint/suspicious/noThenProperty: a JSON Schema keyword
      then: { ...own, description: block.summary, properties: { ...common, ...own.properties } },
    };
  });
  const types = sorted.map(({ type, summary }) => ({ const: type, description: summary }));
  const entry = {
    type: "object",
    properties: {
      ...ENTRY_KEYS,
      inherit: INHERIT,
      type: { ...ENTRY_KEYS.type, anyOf: [...types, { type: "string" }] },
    },
    allOf: cases,
  };
  const { properties } = FLOWGRAPH_SCHEMA;
  return {
    title: "iqflow flowgraph",
    ...FLOWGRAPH_SCHEMA,
    properties: {
      ...properties,
      blocks: { ...properties.blocks, additionalProperties: entry },
      panels: { ...writtenSchema(PANELS), description: properties.panels.description },
    },
  };
}

/** Every schema, by file name. */
export function editorSchemas(registry: Registry): Record<string, object> {
  const offered = registry.plugins.flatMap((plugin) => Object.entries(plugin.schemas?.(registry.plugins) ?? {}));
  const all = [["flowgraph.schema.json", flowgraphSchema(registry)] as const, ...offered];
  const $schema = "http://json-schema.org/draft-07/schema#";
  return Object.fromEntries(all.map(([name, schema]) => [name, { $schema, ...schema }]));
}
