/**
 * Every `iqflow` command in the manual's shell listings goes through the real parser, and its graph through the real
 * loader. With `--mode thorough`, those that need nothing from outside are run as well.
 */
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { addPluginCommands } from "../../core/cli/plugin-commands.ts";
import { createProgram } from "../../core/cli/program.ts";
import { loadGraph, loadSweep, packageFile } from "../../core/index.ts";
import { iqflow, scratch } from "../support/cli.ts";
import { listingsOf } from "../support/markdown.ts";

const PAGES = ["README.md", ...readdirSync(packageFile("docs")).map((name) => `docs/${name}`)].filter(
  // The tutorial has a test of its own.
  (page) => page.endsWith(".md") && page !== "docs/tutorial.md" && existsSync(packageFile(page)),
);
const SCRIPTS = JSON.parse(readFileSync(packageFile("package.json"), "utf8")).scripts;
/** Commands that look at nothing but their arguments and files. */
const SELF_CONTAINED = ["run", "demo", "check", "graph", "blocks", "schema", "init", "new", "test", "sweep", "analyze"];

/** The words of each command on a line, without redirections or a comment. */
function commandsOf(line: string): string[][] {
  const commands: string[][] = [[]];
  let redirected = false;
  for (const [word] of line.matchAll(/(?:"[^"]*"|'[^']*'|\S)+/g)) {
    if (word.startsWith("#")) break;
    if (/^(\||&&|&|;)$/.test(word)) commands.push([]);
    else if (!redirected && !/^\d?[<>]/.test(word)) commands.at(-1).push(word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
    redirected = /^\d?[<>]+$/.test(word);
  }
  return commands;
}

function argumentsOf(words: string[]): string[] | undefined {
  const command = words.slice(words.findIndex((word) => !/^(\w+=.*|npx|node|\$)$/.test(word)));
  if (command[0] === "npm" && command[1] === "start") return ["demo", ...command.slice(3)];
  if (command[0] === "npm" && command[1] === "run")
    expect(Object.keys(SCRIPTS)).toContain(command.find((w, i) => i > 1 && w !== "-s"));
  return ["iqflow", "dist/cli.js"].includes(command[0]) ? command.slice(1) : undefined;
}

/** Parses as the command line does, and stops short of the action. */
async function parse(args: string[]) {
  const program = createProgram().configureOutput({ writeOut() {}, writeErr() {} });
  const rest = await addPluginCommands(program, args);
  program.hook("preAction", (_, command) => Promise.reject({ command }));
  const { command, message, exitCode } = await program.parseAsync(rest, { from: "user" }).catch((stop) => stop);
  if (!command && exitCode !== 0) throw new Error(message);
  return { name: command?.name(), operands: command?.args ?? [], flags: command?.opts() ?? {} };
}

/** Checks a command, and gives the arguments that run it briefly if it can run here. */
async function check(args: string[], cwd: string): Promise<string[] | undefined> {
  const { name, operands, flags } = await parse(
    args[0] === "demo" ? ["run", "flowgraphs/testbed.yaml", ...args.slice(1)] : args,
  );
  // Any other file is the reader's own.
  const files = operands.filter((word) => /[./]/.test(word) || /^[A-Z]+$/.test(word));
  for (const file of [...files, flags.radios].filter((word) => word?.startsWith("flowgraphs/"))) {
    expect(existsSync(join(cwd, file)), `${file} exists`).toBe(true);
  }
  const named = [...files, ...(flags.plugin ?? []), ...(flags.radios ? [flags.radios] : [])];
  if (!SELF_CONTAINED.includes(args[0]) || !named.every((file) => existsSync(join(cwd, file)))) return undefined;
  if (name === "sweep") {
    const [{ job }] = (await loadSweep(join(cwd, operands[0]), flags)).runs;
    const simulated = isSimulated(await loadGraph(job.graph, job));
    return simulated && !flags.queue ? [...args, "--seeds", "1", "--duration", "0.5s", "--fresh"] : undefined;
  }
  if (!["run", "check", "graph"].includes(name)) return args;
  const graph = await loadGraph(operands[0], {
    ...flags,
    plugins: flags.plugin,
    directory: cwd,
    overwrite: true,
  }).catch((error) => {
    // A recording that the reader supplies.
    if (!error.problems?.every(({ message }) => /\.path: .*no such file|^path: .* is missing/i.test(message)))
      throw error;
  });
  if (name !== "run" || !graph) return graph && args;
  return isSimulated(graph) && !flags.monitor ? [...args, "--duration", "0.5s", "--overwrite"] : undefined;
}

/** It opens no device and no socket, and reads no pipe. */
function isSimulated({ services, blocks }): boolean {
  const outward = ({ definition, params }) => /^(zmq|udp|tcp|audio)\./.test(definition.type) || params.path === "-";
  // The simulated air has no service, and the file sinks share one.
  const harmless = blocks.some(({ definition }) => definition.type === "file.sink") ? 1 : 0;
  return services.length <= harmless && !blocks.some(outward);
}

describe.each(PAGES)("%s", (page) => {
  test("has commands that work", { timeout: 900_000 }, async () => {
    const cwd = scratch();
    cpSync(packageFile("flowgraphs"), join(cwd, "flowgraphs"), { recursive: true });
    for (const { language, text, file } of listingsOf(page)) {
      if (file) writeFileSync(join(cwd, file), text);
      const lines = ["sh", "bash", "console", ""].includes(language) ? text.replaceAll("\\\n", " ").split("\n") : [];
      for (const args of lines.flatMap(commandsOf).map(argumentsOf).filter(Boolean)) {
        const shown = `iqflow ${args.join(" ")}`;
        const runnable = await check(args, cwd).catch(({ message }) => expect.soft(message, shown).toBeUndefined());
        if (!Array.isArray(runnable) || import.meta.env.MODE !== "thorough") continue;
        const { status, stderr } = await iqflow(runnable, {
          cwd,
          env: { ...process.env, IQFLOW_CACHE: join(cwd, "cache") },
        });
        expect.soft(status, `${shown}\n${stderr}`).toBe(0);
      }
    }
  });

  test("links to files that exist", () => {
    const prose = readFileSync(packageFile(page), "utf8").replace(/```.*?```|`[^`\n]*`/gs, "");
    const targets = [...prose.matchAll(/\]\(([^):#]+)(?:#[^)]*)?\)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(packageFile(dirname(page), target)))).toEqual([]);
  });
});

test.each([
  ["run flowgraphs/testbed.yaml --sed 1", /unknown option/],
  ["run flowgraphs/testbed.yaml --set relais=2", /no such parameter/],
  ["run flowgraphs/gone.yaml", /exists/],
  ["frobnicate", /unknown command/],
])("the check catches: iqflow %s", async (line, message) => {
  await expect(check(commandsOf(line)[0], packageFile())).rejects.toThrow(message);
});
