import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadRegistry, packageFile } from "../../core/index.ts";

test("every block that docs/gnuradio.md names exists", async () => {
  const types = (await loadRegistry()).types();
  const named = readFileSync(packageFile("docs", "gnuradio.md"), "utf8").match(/(?<=`)\w+\.\w+(?=`)/g);
  expect(named.length).toBeGreaterThan(50);
  expect(named.filter((type) => !types.includes(type))).toEqual([]);
});
