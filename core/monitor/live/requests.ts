/** Checks what a page sends. */
import { Ajv } from "ajv";
import { ValueError } from "../../block/index.ts";
import { MOST_STREAMS, TRIGGERS } from "../../graph/index.ts";
import { BINS } from "../signal/sweep.ts";
import type { Requests } from "./protocol.ts";

const TEXT = { type: "string" };
const COUNT = { type: "integer", minimum: 0 };
const POSITIVE = { type: "number", exclusiveMinimum: 0 };

const fields = (properties: object, required = Object.keys(properties)): object => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});
const counted = (what: object, maxItems: number): object => ({
  type: "array",
  maxItems,
  items: { type: "array", items: [what, COUNT], minItems: 2, maxItems: 2 },
});

const SWEEP = fields(
  {
    streams: { type: "array", items: TEXT, minItems: 1, maxItems: MOST_STREAMS },
    span: POSITIVE,
    level: POSITIVE,
    trigger: { enum: TRIGGERS },
    bins: { enum: BINS },
  },
  ["streams"],
);

const SCHEMAS: Record<keyof Requests, object> = {
  describe: fields({}),
  poll: fields({
    warnings: COUNT,
    loads: COUNT,
    values: { type: "array", items: TEXT },
    probes: counted(TEXT, 256),
    messages: counted(TEXT, 8),
    sweeps: counted(SWEEP, 40),
  }),
  listen: fields({ streams: { type: "array", items: TEXT, minItems: 1, maxItems: 2 }, from: COUNT }, ["streams"]),
  speak: fields({ samples: TEXT }),
  set: fields({ name: TEXT, value: {} }),
  pace: fields({ pace: { anyOf: [POSITIVE, { type: "null" }] }, paused: { type: "boolean" } }, []),
};

export type Request = { [K in keyof Requests]: { kind: K; ask: Requests[K]["ask"] } }[keyof Requests];

/** Compiles the checks at once, so that the first poll does not hold a running graph up. */
export function requestReader(): (kind: string, body: string) => Request {
  const ajv = new Ajv({ meta: false, validateSchema: false });
  const checks = new Map(Object.entries(SCHEMAS).map(([kind, schema]) => [kind, ajv.compile(schema)]));
  return (kind, body) => {
    const check = checks.get(kind);
    if (!check) throw new ValueError(`There is no request "${kind}".`);
    const ask: unknown = JSON.parse(body);
    if (!check(ask)) throw new ValueError(ajv.errorsText(check.errors, { dataVar: kind }));
    return { kind, ask } as Request;
  };
}
