/** Sizes past which a flowgraph is refused. Each is far above real use. */
export const LIMITS = {
  fileBytes: 4 * 2 ** 20,
  /** Values in one file once its aliases are expanded. */
  values: 1_000_000,
  /** Lists and maps within each other, and brackets in an expression. */
  nesting: 64,
  subgraphDepth: 32,
  count: 10_000,
  blocks: 200_000,
  connections: 2_000_000,
} as const;
