import type { Command } from "commander";
import { loadRegistry } from "../graph/index.ts";

/**
 * Adds the commands of the built-in plugins, and for a command that is still unknown those of each `--plugin FILE`.
 * Gives the arguments that are left to parse.
 */
export async function addPluginCommands(program: Command, args: readonly string[]): Promise<string[]> {
  const builtIn = (await loadRegistry()).plugins;
  for (const plugin of builtIn) plugin.commands?.(program);
  const naming = (i: number): boolean => args[i] === "--plugin" && i + 1 < args.length;
  const rest = args.filter((_, i) => !naming(i) && !naming(i - 1));
  if (rest.length === args.length || program.commands.some((command) => command.name() === rest[0])) return [...args];
  const { plugins } = await loadRegistry(args.filter((_, i) => naming(i - 1)));
  for (const plugin of plugins.slice(builtIn.length)) plugin.commands?.(program);
  return rest;
}
