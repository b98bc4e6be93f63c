/** Properties of every built-in block, with the parameters of its example. */
import { describe, expect, test } from "vitest";
import { checkChunks, checkEnd, checkTags, runBlock } from "../../core/entry/testing.ts";
import { loadRegistry } from "../../core/index.ts";
import { checkPlan } from "./plans.ts";

const { blocks } = await loadRegistry();

/** A family may offer `trials.ts` beside its tests: by type, a function from seed to a trial that suits the block. */
const offered = Object.assign(
  {},
  ...Object.values(import.meta.glob("./*/trials.ts", { eager: true, import: "default" })),
);

/** These leave samples out on purpose. */
const DROPPING = ["stream.demux", "stream.head", "stream.select", "stream.skip"];
/** These move their tags by `tagDelay`, of which `iqflow check` and a delay that compensates know nothing. */
const UNPLANNED = ["channel.model"];

describe.each([...blocks.values()].map((block) => [block.type, block]))("%s", (type, block) => {
  const trialOf = async (seed: number) => ({
    duration: 0.02,
    seed,
    drops: DROPPING.includes(type),
    ...(await offered[type]?.(seed)),
  });

  test("is documented", () => {
    expect(block.summary).toMatch(/^[A-Z].*\.$/);
    for (const [name, { description }] of Object.entries(block.params ?? {})) expect(description, name).toBeTruthy();
  });

  test.each([1, 2])("gives the same bytes in chunks of 1, 61 and 4096 (seed %i)", async (seed) => {
    // Each run gets a trial of its own, since one may hold a file or a socket.
    const run = async (trial) => {
      const { run: special = (each) => runBlock(type, each), ...fresh } = await trialOf(seed);
      return special({ ...trial, ...fresh, chunk: trial.chunk });
    };
    await checkChunks(type, { ...(await trialOf(seed)), run });
  });

  test("keeps its tags in place, and ends with its input", async ({ skip }) => {
    const trial = await trialOf(1);
    skip(trial.run !== undefined, "it cannot run alone");
    await checkTags(type, trial);
    await checkEnd(type, trial);
  });

  test("delays and holds back what its plan says", async ({ skip }) => {
    const trial = await trialOf(1);
    skip(trial.run !== undefined, "it cannot run alone");
    skip(UNPLANNED.includes(type), "its plan does not state its delay yet");
    await checkPlan(block, trial);
  });
});
