import { expect, test } from "vitest";
import { runBlock } from "../../../core/entry/testing.ts";
import { play } from "../../support/graphs.ts";

/** The packets that come of the bytes 0 to 15 in bursts of `length`, behind these blocks. */
async function packets(length, blocks, connect, chunk) {
  const ends = {
    count: { type: "vector.source", values: Array.from({ length: 16 }, (_, n) => n), output: "byte", rate: 1e3 },
    cut: { type: "stream.bursts", length },
    gather: { type: "message.from_stream", field: "hex" },
    report: { type: "probe" },
  };
  const { events } = await play(
    { blocks: { ...ends, ...blocks }, connect: ["count -> cut -> a", ...connect, "gather -> report"] },
    { chunk },
  );
  return events.map(({ hex }) => hex.replace(/0(.)/g, "$1"));
}

test.each([1, 4096])("bursts keep their samples through a selection, in chunks of %i", async (chunk) => {
  const demux = (length) => ({ type: "stream.demux", length, outputs: 2 });
  expect(await packets(4, { a: demux(4) }, ["a.out1 -> gather"], chunk)).toEqual(["4567", "cdef"]);
  expect(await packets(4, { a: demux(1) }, ["a.out1 -> gather"], chunk)).toEqual(["13", "57", "9b", "df"]);
  expect(await packets(4, { a: { type: "stream.decimate", decimation: 8, keep: 4 } }, ["a -> gather"], chunk)).toEqual([
    "0123",
    "89ab",
  ]);
  expect(await packets(8, { a: demux(1), b: { type: "stream.mux" } }, ["a -> b", "a -> b -> gather"], chunk)).toEqual([
    "01234567",
    "89abcdef",
  ]);
});

test("a tag goes with its sample, and each channel of a filter bank has its own frequency", async () => {
  const x = new Float32Array(64);
  const dealt = await runBlock("stream.demux", {
    params: { length: 4, outputs: 2 },
    inputs: { in: x },
    tags: { in: [{ index: 13, key: "mark", value: 1 }] },
  });
  expect(dealt.tags).toMatchObject({ out0: [], out1: [{ index: 5 }] });
  const split = await runBlock("filter.channeliser", {
    params: { channels: 4, select: [1, -1] },
    inputs: { in: x },
    tags: { in: [{ index: 0, key: "frequency", value: 1e8 }] },
  });
  expect(split.tags).toMatchObject({ out0: [{ value: 100.25e6 }], out1: [{ value: 99.75e6 }] });
});
