import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../../core/index.ts";
import { scratch } from "../../support/cli.ts";
import { play } from "../../support/graphs.ts";

const flowgraph = (...steps: string[]) => packageFile("flowgraphs", ...steps);

test.each([true, false])("record.yaml records a transmitter (bursts: %s)", async (bursts) => {
  const output = join(scratch(), "air.sigmf-meta");
  const blocks = {
    transmitter: { graph: flowgraph("transmitter.yaml"), cycle: "50 ms" },
    recorder: { graph: flowgraph("record.yaml"), output, bursts },
  };
  await play({ blocks }, { radios: flowgraph("radios", "simulated.yaml"), set: { direct: "-30 dB" }, duration: 0.5 });
  const { captures, annotations } = JSON.parse(readFileSync(output, "utf8"));
  expect(captures).toMatchObject([{ "core:frequency": 908e6 }]);
  expect(readFileSync(output.replace(/meta$/, "data"))).toHaveLength(8 * 100000);
  // A burst a cycle of 10000 samples. One that is under way at the first sample is missed.
  const cycles = annotations.map((note) => Math.round(note["core:sample_start"] / 10000)).filter((n) => n > 0);
  expect(cycles).toEqual(bursts ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : []);
});
