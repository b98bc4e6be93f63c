/** A quick look at whether a value fits its schema. Loading Ajv and compiling take longer than all the rest of a check. */

// biome-ignore lint/suspicious/noExplicitAny: each keyword has an argument of its own kind.
type Argument = any;
type Keywords = Readonly<Record<string, Argument>>;
type Rule = (argument: Argument, value: unknown, schema: Keywords) => boolean;

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function hasType(type: string, value: unknown): boolean {
  if (type === "number") return Number.isFinite(value);
  if (type === "integer") return Number.isInteger(value);
  if (type === "array") return Array.isArray(value);
  if (type === "object") return isMap(value);
  return type === "null" ? value === null : (type === "string" || type === "boolean") && typeof value === type;
}

const always: Rule = () => true;

const RULES = new Map<string, Rule>(
  Object.entries<Rule>({
    ...{ description: always, default: always, optional: always, tunable: always, unit: always, role: always },
    type: (type, value) => (Array.isArray(type) ? type.some((one) => hasType(one, value)) : hasType(type, value)),
    const: (only, value) => value === only,
    enum: (choices, value) => choices.some((choice: unknown) => choice === value),
    anyOf: (forms, value) => forms.some((form: object) => holds(form, value)),
    minimum: (limit, value) => typeof value !== "number" || value >= limit,
    exclusiveMinimum: (limit, value) => typeof value !== "number" || value > limit,
    maximum: (limit, value) => typeof value !== "number" || value <= limit,
    pattern: (pattern, value) => typeof value !== "string" || new RegExp(pattern, "u").test(value),
    minItems: (limit, value) => !Array.isArray(value) || value.length >= limit,
    maxItems: (limit, value) => !Array.isArray(value) || value.length <= limit,
    items: (schema, value) => !Array.isArray(value) || value.every((item) => holds(schema, item)),
    required: (names, value) => !isMap(value) || names.every((name: string) => value[name] !== undefined),
    properties: (fields, value) =>
      !isMap(value) ||
      Object.keys(fields).every((name) => value[name] === undefined || holds(fields[name], value[name])),
    additionalProperties: (schema, value, { properties = {} }) =>
      !isMap(value) ||
      Object.keys(value).every((name) => Object.hasOwn(properties, name) || holds(schema, value[name])),
  }),
);

function holds(schema: object | boolean, value: unknown): boolean {
  if (typeof schema === "boolean") return schema;
  const keywords: Keywords = schema;
  for (const keyword in keywords) {
    const rule = RULES.get(keyword);
    if (!rule) throw new Error(`no rule for ${keyword}`);
    if (keywords[keyword] !== undefined && !rule(keywords[keyword], value, keywords)) return false;
  }
  return true;
}

/** Whether the value is valid, or nothing if the schema says more than is understood here. */
export function conforms(schema: object, value: unknown): boolean | undefined {
  try {
    return holds(schema, value);
  } catch {
    return undefined;
  }
}
