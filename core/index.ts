/** The library: write blocks, load or build graphs, and run them. */
export * from "./block/index.ts";
export { collectSetting, quantityOption, wholeOption } from "./cli/options.ts";
export { SweepDisplay } from "./cli/sweep-display.ts";
export { formatNumber, printable, table } from "./cli/table.ts";
export * from "./graph/index.ts";
export * from "./monitor/index.ts";
export * from "./package.ts";
export * from "./runtime/index.ts";
export * from "./sweep/index.ts";
