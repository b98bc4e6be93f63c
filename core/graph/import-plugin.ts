/** Loads a user's plugin from a TypeScript or JavaScript file, or from an npm package. */
import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Block, ValueError } from "../block/index.ts";
import type { Plugin } from "./plugin.ts";

const loaded = new Map<string, Plugin>();

function isBlock(value: unknown): value is Block {
  const { type, create } = (value ?? {}) as Partial<Block>;
  return typeof type === "string" && typeof create === "function";
}

/** The default export may be a plugin, a block or a list of blocks. */
function toPlugin(exported: unknown, name: string): Plugin {
  const blocks = [exported].flat();
  if (blocks.length > 0 && blocks.every(isBlock)) return { name, blocks };
  const plugin = exported as Partial<Plugin> | undefined;
  if (typeof plugin === "object" && typeof plugin?.name === "string" && (plugin.blocks ?? []).every(isBlock)) {
    return plugin as Plugin;
  }
  throw new ValueError("its default export must come from defineBlock or definePlugin, or be a list of blocks.");
}

/** The file that a plugin was imported from, if it was. */
export function fileOfPlugin(plugin: Plugin): string | undefined {
  const file = [...loaded].find(([, candidate]) => candidate === plugin)?.[0];
  return file?.startsWith("file:") ? fileURLToPath(file) : file;
}

export async function importPlugin(specifier: string, base: string): Promise<Plugin> {
  const { createJiti } = await import("jiti");
  // A plugin's "iqflow" is the running copy, so a lone file needs no node_modules beside it.
  const jiti = createJiti(join(base, "flowgraph.yaml"), { virtualModules: { iqflow: await import("../index.ts") } });
  const beside = resolve(base, specifier);
  const isFile = specifier.startsWith(".") || isAbsolute(specifier) || /\.[cm]?[jt]s$/.test(specifier);
  const file = isFile && existsSync(beside) ? beside : jiti.esmResolve(specifier, { try: true });
  if (!file) throw new ValueError(isFile ? "no such file." : `no such package. Run "npm install ${specifier}".`);
  const plugin = loaded.get(file) ?? toPlugin(await jiti.import(file, { default: true }), specifier);
  loaded.set(file, plugin);
  return plugin;
}
