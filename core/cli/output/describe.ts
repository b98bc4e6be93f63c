/** A block's definition in words. */
import { ANY_ITEM, type DeclaredPorts, isGroup, isMessage, type Schema, type StreamSpec } from "../../block/index.ts";
import type { Listing } from "../../graph/index.ts";

export function describeType(schema: Schema): string {
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.anyOf) return schema.anyOf.map(describeType).join(" | ");
  if (schema.role) return schema.role === "complex" ? "complex" : "path";
  if (schema.items) return `list of ${describeType(schema.items)}`;
  if (schema.properties) return `{ ${Object.keys(schema.properties).join(", ")} }`;
  return schema.unit === "amplitude" ? "factor or dB" : (schema.unit ?? schema.type ?? "any");
}

/** A value as YAML would have it. */
function written(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (typeof value !== "object" || value === null) {
    const bare = typeof value === "string" && /^[-+]?[\w.][\w./%+ -]*$/.test(value) && Number.isNaN(Number(value));
    return bare ? value : JSON.stringify(value);
  }
  const entries = Object.entries(value).map(([name, item]) => `${name}: ${written(item)}`);
  return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
}

function describeDefault({ default: value, optional, unit }: Schema): string {
  if (value === undefined) return optional ? "optional" : "required";
  if (typeof value !== "number") return written(value);
  const rounded = (x: number): number => Number(x.toPrecision(7));
  return unit === "rad" && value !== 0
    ? `${rounded((value * 180) / Math.PI)} deg`
    : String(Number.isInteger(value) ? value : rounded(value));
}

function describeBounds({ minimum, exclusiveMinimum, maximum }: Schema): string {
  const bounds = Object.entries({ "≥": minimum, ">": exclusiveMinimum, "≤": maximum });
  const shown = (x: number): number => (Number.isInteger(x) ? x : Number(x.toPrecision(4)));
  return bounds.map(([sign, bound]) => (bound === undefined ? "" : `, ${sign} ${shown(bound)}`)).join("");
}

/** Name, type, default and description of each parameter. */
export function paramRows({ params = {}, file }: Listing): string[][] {
  return Object.entries(params).map(([name, schema]) => [
    name,
    file ? "" : describeType(schema) + describeBounds(schema),
    describeDefault(schema),
    [schema.description, schema.tunable && "Tunable."].filter(Boolean).join(" "),
  ]);
}

const describeStream = (spec: StreamSpec): string => (spec === ANY_ITEM ? "any stream" : [spec].flat().join(" | "));

/** Name, type and description of each port. */
export function portRows(ports: DeclaredPorts = {}): string[][] {
  return Object.entries(ports).flatMap(([name, spec]) => {
    // A subgraph's port is described by a comment: its type, and after a colon what it carries.
    if (typeof spec === "string") return [[name, ...`${spec}: `.split(": ", 2)]];
    if (isGroup(spec)) {
      const also = spec.names ? ` The first are also called ${spec.names.join(", ")}.` : "";
      return [[name, describeStream(spec.each), `Any number: ${name}0, ${name}1 and so on.${also}`]];
    }
    if (!isMessage(spec)) return [[name, describeStream(spec), ""]];
    const fields = Object.keys(spec.fields);
    const type = `message${fields.length > 0 ? ` { ${fields.join(", ")} }` : ""}`;
    return spec.hidden
      ? []
      : [[name, type, [spec.description, spec.optional && "Optional."].filter(Boolean).join(" ")]];
  });
}

/** One line of YAML that uses the block. */
export function usageOf({ type, example = {} }: Listing): string {
  return written({ type, ...example });
}
