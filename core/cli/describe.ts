/** A block's definition in words. */
import { type Block, isMessage, type PortSpecs, type Schema } from "../block/index.ts";

export function describeType(schema: Schema): string {
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.anyOf) return schema.anyOf.map(describeType).join(" | ");
  if (schema.role) return schema.role === "complex" ? "complex" : "path";
  if (schema.items) return `list of ${describeType(schema.items)}`;
  if (schema.properties) return `{ ${Object.keys(schema.properties).join(", ")} }`;
  return schema.unit === "amplitude" ? "factor or dB" : (schema.unit ?? schema.type ?? "any");
}

/** Name, type, default and description of each parameter. */
export function paramRows({ params = {} }: Block): string[][] {
  return Object.entries(params).map(([name, schema]) => [
    name,
    describeType(schema),
    schema.default === undefined ? (schema.optional ? "optional" : "required") : JSON.stringify(schema.default),
    [schema.description, schema.tunable && "Tunable."].filter(Boolean).join(" "),
  ]);
}

/** Name, type and description of each port. */
export function portRows(ports: PortSpecs = {}): string[][] {
  return Object.entries(ports).flatMap(([name, spec]) => {
    if (!isMessage(spec)) return [[name, [spec].flat().join(" | "), ""]];
    const fields = Object.keys(spec.fields);
    const type = `message${fields.length > 0 ? ` { ${fields.join(", ")} }` : ""}`;
    return spec.hidden
      ? []
      : [[name, type, [spec.description, spec.optional && "Optional."].filter(Boolean).join(" ")]];
  });
}

/** One line of YAML that uses the block. */
export function usageOf({ type, example = {} }: Block): string {
  const show = (value: unknown): string =>
    typeof value === "string" && /^[\w.][\w./ -]*$/.test(value) ? value : JSON.stringify(value);
  return `{ ${Object.entries({ type, ...example })
    .map(([name, value]) => `${name}: ${show(value)}`)
    .join(", ")} }`;
}
