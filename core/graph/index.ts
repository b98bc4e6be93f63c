export { decode } from "./decode.ts";
export { editorSchemas, writtenSchema } from "./editor-schema.ts";
export { FLOWGRAPH_SCHEMA, FORMAT_VERSION, type GraphDescription } from "./format.ts";
export {
  type Connection,
  type Endpoint,
  type Graph,
  type GraphBlock,
  groupBy,
  type LoadOptions,
  placeOf,
} from "./graph.ts";
export { explainImport, importModule } from "./import-module.ts";
export { LIMITS } from "./limits.ts";
export { loadGraph, loadRegistry } from "./load.ts";
export { descend, entriesOf, itemsOf, type Located, locate, plain } from "./located.ts";
export { checkOutputs, pathsIn } from "./overwrites.ts";
export type { Panel } from "./panels.ts";
export { type BindContext, definePlugin, type Plugin, type Service } from "./plugin.ts";
export { formatPlace, GraphError, type Place, type Problem, Problems } from "./problems.ts";
export { formatRate, resolveRates } from "./rates.ts";
export { paramsSchema, type Registry } from "./registry.ts";
export { Scope } from "./scope.ts";
export { decodeText, readText } from "./text.ts";
export { validate } from "./validate.ts";
export { parseYaml, readYaml } from "./yaml.ts";
