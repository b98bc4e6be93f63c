import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type Block, object, type Param, ValueError } from "../block/index.ts";
import { checkDefinition } from "./plugins/definition.ts";
import type { Plugin } from "./plugins/plugin.ts";

const schemas = new WeakMap<Block, Param<Record<string, unknown>>>();

/** The schema of a block's parameters taken together. */
export function paramsSchema(block: Block): Param<Record<string, unknown>> {
  const schema = schemas.get(block) ?? object(block.params ?? {});
  schemas.set(block, schema);
  return schema;
}

/** What every registry begins with. The package's entry points fill it, so that core knows no block. */
export const builtIns: Plugin[] = [];
/** The built-in types that a plugin may not take for its own. */
export const reservedTypes: string[] = [];

/** The plugins in use, and what they offer by type: blocks, and the files of subgraphs. */
export class Registry {
  readonly plugins: Plugin[] = [];
  readonly blocks = new Map<string, Block>();
  readonly subgraphs = new Map<string, string>();
  private readonly owners = new Map<string, Plugin>();
  /** The built-ins that have given way to a plugin. */
  private readonly displaced = new Map<string, Block | string>();

  add(plugin: Plugin): void {
    if (this.plugins.includes(plugin)) return;
    for (const block of plugin.blocks ?? []) {
      checkDefinition(block);
      this.claim(block.type, block, plugin);
    }
    for (const [type, file] of Object.entries(plugin.subgraphs ?? {})) {
      const path = file instanceof URL ? fileURLToPath(file) : file;
      if (!builtIns.includes(plugin) && !existsSync(path)) throw new ValueError(`${type}: there is no file ${path}.`);
      this.claim(type, path, plugin);
    }
    this.plugins.push(plugin);
  }

  /** What `type` means in the flowgraph `file`. A built-in subgraph is always made of built-ins. */
  find(type: string, file?: string): Block | string | undefined {
    const displaced = this.displaced.get(type);
    if (displaced && builtIns.some(({ subgraphs = {} }) => Object.values(subgraphs).includes(file ?? "")))
      return displaced;
    return this.blocks.get(type) ?? this.subgraphs.get(type);
  }

  types(): string[] {
    return [...this.owners.keys()];
  }

  private claim(type: string, offered: Block | string, plugin: Plugin): void {
    const [taken, owner] = [this.find(type), this.owners.get(type)];
    if (taken === offered) return;
    if (taken && owner) {
      if (!builtIns.includes(owner) || builtIns.includes(plugin) || reservedTypes.includes(type)) {
        const clash = owner === plugin ? "is defined twice" : `is already taken by plugin "${owner.name}"`;
        throw new ValueError(`the type "${type}" ${clash}. Rename the block.`);
      }
      this.displaced.set(type, taken);
      this.blocks.delete(type);
      this.subgraphs.delete(type);
    }
    this.owners.set(type, plugin);
    if (typeof offered === "string") this.subgraphs.set(type, offered);
    else this.blocks.set(type, offered);
  }
}
