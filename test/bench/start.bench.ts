/** How long commands take to answer, against a Node that does nothing. */
import { spawnSync } from "node:child_process";
import { packageFile } from "../../core/package.ts";
import { digits, inTurn, print } from "./measure.ts";

const [CLI, TESTBED] = [packageFile("core", "cli", "launch.js"), packageFile("flowgraphs", "testbed.yaml")];
const COMMANDS = {
  "node -e 0": ["-e", "0"],
  "iqflow check testbed.yaml": [CLI, "check", TESTBED],
  "iqflow run testbed.yaml --duration 1ms": [CLI, "run", TESTBED, "--duration", "1ms"],
};

/** Without the user's environment: NODE_EXTRA_CA_CERTS alone doubles Node's own time, which would flatter the ratio. */
function milliseconds(args: readonly string[]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env: {}, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return performance.now() - start;
}

export default async function bench(): Promise<void> {
  const measurements = Object.values(COMMANDS).map((args) => () => milliseconds(args));
  const times = await inTurn(measurements, 21);
  const rows = Object.keys(COMMANDS).map((name, i) => [name, digits(times[i]), `${digits(times[i] / times[0])}×`]);
  print([["command", "ms", "ratio"], ...rows]);
}
