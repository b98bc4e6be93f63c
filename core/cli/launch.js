#!/usr/bin/env node
/** The package's `bin`. It is plain JavaScript, since an install from git that skips scripts has no dist/ yet. */
import { accessSync, constants, existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../../", import.meta.url);
const cli = new URL("dist/cli.js", root);

async function buildPackage() {
  const cwd = fileURLToPath(root);
  accessSync(cwd, constants.W_OK);
  process.stderr.write(`Building iqflow on first use, in ${cwd}...\n`);
  const { execFileSync } = await import("node:child_process");
  const { createRequire } = await import("node:module");
  const require = createRequire(root);
  const jiti = require.resolve("jiti/package.json").replace(/package\.json$/, require("jiti/package.json").bin.jiti);
  execFileSync(process.execPath, [jiti, "build.config.ts", "--package"], { cwd, stdio: ["ignore", 2, 2] });
}

if (!existsSync(cli)) {
  await buildPackage().catch(({ message }) => {
    process.stderr.write(`iqflow was installed without its build, and cannot make it: ${message.split("\n")[0]}\n`);
    process.stderr.write(
      'Run "npx iqflow --version" once as the user who installed it, or install it with scripts allowed.\n',
    );
    process.exit(1);
  });
}
await import(cli.href);
