import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../core/index.ts";
import { scratch } from "../support/cli.ts";
import { listingsOf } from "../support/markdown.ts";

test("the program prints what the page says", () => {
  const [{ text }] = listingsOf("docs/library.md");
  const cwd = scratch({ "watch.mjs": text });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packageFile(), join(cwd, "node_modules", "iqflow"));
  symlinkSync(packageFile("node_modules", "rxjs"), join(cwd, "node_modules", "rxjs"));
  const { stdout, stderr } = spawnSync(process.execPath, ["watch.mjs"], { cwd, encoding: "utf8", timeout: 100_000 });
  const [, promised] = /It prints `(.*)`/.exec(readFileSync(packageFile("docs", "library.md"), "utf8"));
  expect(stdout, stderr).toBe(`${promised}\n`);
});
