import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { editorSchemas, loadRegistry } from "../graph/index.ts";
import { sweepSchema } from "../sweep/index.ts";
import { collect } from "./options.ts";

export function addSchema(program: Command): void {
  program
    .command("schema")
    .description("write the JSON Schemas that editors complete flowgraphs from")
    .option("--plugin <file>", "include a plugin's blocks; may be repeated", collect)
    .option("--output <folder>", "where to write them", "schemas")
    .action(async ({ plugin, output }: { plugin?: string[]; output: string }) => {
      const schemas = { ...editorSchemas(await loadRegistry(plugin)), "sweep.schema.json": sweepSchema() };
      mkdirSync(output, { recursive: true });
      for (const [name, schema] of Object.entries(schemas)) {
        writeFileSync(join(output, name), `${JSON.stringify(schema, null, 1)}\n`);
        process.stdout.write(`${join(output, name)}\n`);
      }
    });
}
