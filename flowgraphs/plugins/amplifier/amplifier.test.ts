import assert from "node:assert/strict";
import { test } from "node:test";
import { checkBlock, runBlock } from "iqflow/testing";
import block from "./amplifier.ts";

test("is linear far below saturation, 2^(-1/2p) down at it, and flat far above", async () => {
  const { outputs } = await runBlock(block, { params: { saturation: 2 }, inputs: { in: [1e-3, 0, 0, 2, -600, 800] } });
  const expected = [1e-3, 0, 0, 2 * 2 ** -0.25, -1.2, 1.6];
  for (const [i, value] of expected.entries()) assert.ok(Math.abs(outputs.out[i] - value) < 1e-6, `element ${i}`);
});

test("works in chunks of any size, keeps tags in place, and ends with its input", () => checkBlock(block));
