/**
 * Builds the native addons and bundles the TypeScript into dist/. With --package it makes what is installed instead:
 * a clean dist/ with type declarations, and no addon, since those are compiled where they run.
 */
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { buildAddons } from "./native/build.ts";

/** Every NAME.KIND.ts in the source is an entry point, and becomes dist/NAME.KIND.js. */
function entries(kind: "worker" | "browser"): Record<string, string> {
  const files = ["core", "blocks", "native"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
  );
  return Object.fromEntries(files.filter((f) => f.endsWith(`.${kind}.ts`)).map((f) => [basename(f, ".ts"), f]));
}

function declareTypes(): void {
  let manifest: string;
  try {
    manifest = createRequire(import.meta.url).resolve("typescript/package.json");
  } catch {
    process.stderr.write(
      "No type declarations, as TypeScript is not installed. With it: npm explore iqflow -- npm run prepare\n",
    );
    return;
  }
  execFileSync(process.execPath, [join(manifest, "..", "bin", "tsc"), "--noCheck"], { stdio: "inherit" });
}

/** Every command loads these. Their hundreds of files would take longer to read than all of ours. */
const BUNDLED = ["commander", "rxjs", "yaml"];
const { dependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const libraries = Object.keys({ ...dependencies, ...optionalDependencies });
const packaging = process.argv.includes("--package");
rmSync(packaging ? "dist" : "dist/chunks", { recursive: true, force: true });
await Promise.all([
  packaging || buildAddons(),
  build({
    entryPoints: {
      index: "core/index.ts",
      testing: "core/testing/index.ts",
      analysis: "blocks/analysis/library.ts",
      native: "native/index.ts",
      cli: "core/cli/main.ts",
      ...entries("worker"),
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    external: ["node:*", ...libraries.filter((name) => !BUNDLED.includes(name))],
    // Commander is CommonJS, and requires Node's modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    // Not "node", so that libraries come as ES modules, of which the unused parts are left out.
    platform: "neutral",
    conditions: ["es2015"],
    mainFields: ["module", "main"],
    format: "esm",
    target: "node20",
  }),
  build({ entryPoints: entries("browser"), outdir: "dist", bundle: true, minify: true, format: "iife" }),
]);
chmodSync("dist/cli.js", 0o755);
if (packaging) declareTypes();
