// Run it with: iqflow test limiter.test.ts
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkBlock, runBlock } from "iqflow/testing";
import block from "./limiter.ts";

test("passes a small sample, and scales a large one down to the level", async () => {
  const { outputs } = await runBlock(block, { params: { level: 5 }, inputs: { in: [1, -2, 6, 8] } });
  assert.deepEqual([...outputs.out], [1, -2, 3, 4]);
});

test("works in chunks of any size, keeps tags in place, and ends with its input", () => checkBlock(block));
