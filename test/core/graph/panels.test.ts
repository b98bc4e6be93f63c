import { join } from "node:path";
import { expect, test } from "vitest";
import { loadGraph, packageFile } from "../../../core/index.ts";
import { scratch } from "../../support/cli.ts";

const load = (panel: string) => {
  const text = `iqflow: 1
params: { level: 1 }
blocks:
  tone: { type: signal.source, rate: 1 kHz }
  gain: { type: math.gain, count: 2, gain: $level }
  end: { type: null.sink, count: 2 }
connect: [tone -> gain -> end]
panels:
  - { title: T, ${panel} }`;
  return loadGraph(join(scratch({ "g.yaml": text }), "g.yaml"));
};

test.each([
  ["y: rss", 'give one of "probe", "stream" and "controls"'],
  ["probe: a, stream: tone", "give one of"],
  ["probe: a, view: spectrum", '"view" does not go with "probe"'],
  ["probe: a, y: b, phasors: c", "not both"],
  ["stream: tome", 'no block "tome". Did you mean "tone"?'],
  ["stream: tone.ot", 'has no stream "ot". Did you mean "out"?'],
  ['stream: "end[0]"', "has no stream output"],
  ['stream: "gain[*]"', "name one copy"],
  ['stream: "gain[2]"', 'no block "gain[2]"'],
  ["stream: tone, view: spectrun", 'Did you mean "spectrum"?'],
  ["stream: tone, span: 3 Hz", "a time is needed"],
  ["controls: [levl]", 'no parameter "levl"'],
  ['controls: ["gain[*].gian"]', 'Did you mean "gain"?'],
  ['controls: ["gian[*].gain"]', 'Did you mean "gain[*]"?'],
  ["controls: [tone.rate]", "cannot change while the graph runs"],
  ["controls: [{ param: level, min: 2, max: 1 }]", '"min" the lower'],
  ["controls: [{ param: tone.frequency, min: 1 ms, max: 2 ms }]", "a frequency is needed"],
])("the panel { %s } is refused at its line", async (panel, reason) => {
  const error = await load(panel).catch((thrown) => thrown);
  expect(error.message).toMatch(/g\.yaml:9:\d+ /);
  expect(error.message).toContain(reason);
});

test("panels may name every copy, no copy, and blocks that --only leaves out", async () => {
  expect((await load('controls: [level, "gain[*].gain"]')).panels).toHaveLength(1);
  const testbed = packageFile("flowgraphs", "testbed.yaml");
  for (const options of [{ only: "transmitter" }, { set: { relays: 0 } }]) {
    expect((await loadGraph(testbed, options)).panels.length).toBeGreaterThan(1);
  }
});
