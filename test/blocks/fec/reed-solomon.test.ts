import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { runBlock } from "../../../core/entry/testing.ts";
import { Random } from "../../../core/index.ts";
import { chained, play } from "../../support/graphs.ts";
import { lacks, PYTHON, succeeds } from "../../support/needs.ts";
import { gnuRadio, through } from "../../support/reference.ts";
import { gaussians } from "../../support/signals.ts";

const bytesOf = (length: number, seed = 1) => Uint8Array.from(gaussians(length, seed), (x) => 1e4 * x);
const hexOf = (bytes) => Buffer.from(bytes).toString("hex");

const LIBFEC = `
import ctypes, sys
fec, data = ctypes.CDLL("libfec.so.0"), bytes.fromhex(sys.argv[1])
fec.init_rs_char.restype = ctypes.c_void_p
def show(count, encode):
    parity = ctypes.create_string_buffer(count)
    encode(parity)
    print((data + parity.raw).hex())
show(32, lambda parity: fec.encode_rs_ccsds(data, parity, 223 - len(data)))
show(32, lambda parity: fec.encode_rs_8(data, parity, 223 - len(data)))
for roots, *code in [(16, 0x11d, 0, 1), (7, 0x12b, 5, 2)]:
    show(roots, lambda parity: fec.encode_rs_char(ctypes.c_void_p(fec.init_rs_char(8, *code, roots, 255 - roots - len(data))), data, parity))
`;
const CODES = ["ccsds", "ccsds_conventional", "dvb", { parity: 7, polynomial: 0x12b, first_root: 5, root_step: 2 }];

describe.skipIf(lacks("libfec", succeeds(PYTHON, "-c", "import ctypes; ctypes.CDLL('libfec.so.0')")))("libfec", () => {
  test("gives the same words", async () => {
    const data = bytesOf(188);
    const theirs = execFileSync(PYTHON, ["-c", LIBFEC, hexOf(data)], { encoding: "utf8" })
      .trim()
      .split("\n");
    for (const [i, code] of CODES.entries())
      expect(hexOf(await through("reed_solomon.encoder", { code, length: 188 }, data))).toBe(theirs[i]);
  });
});

test.each(CODES)("%j corrects up to half its parity anywhere, and says when there is more", async (code) => {
  const random = Random.fromSeed(3);
  const params = { code, length: 100 };
  const data = bytesOf(100 * 40);
  const coded = await through("reed_solomon.encoder", params, data);
  const size = coded.length / 40;
  const most = (size - 100) >> 1;
  let made = 0;
  for (let word = 0; word < 40; word++) {
    const places = new Set(word % 2 ? [0, size - 1] : []);
    while (places.size < (word === 39 ? most + 1 : word % (most + 1))) places.add(random.uint32() % size);
    for (const place of places) coded[word * size + place] ^= 1 + (random.uint32() % 255);
    if (word < 39) made += places.size;
  }
  const { outputs, tags, summary } = await runBlock("reed_solomon.decoder", { params, inputs: { in: coded } });
  expect(outputs.out.subarray(0, 3900)).toEqual(data.subarray(0, 3900));
  expect(tags.out).toMatchObject([{ index: 3900, key: "uncorrectable" }]);
  expect(summary.figures).toEqual({ blocks_decoded: 39, blocks_failed: 1, bytes_corrected: made });
});

test.each([0, 1, 223, 224, 1000])("a packet of %i bytes outlasts a burst of 16 wrong ones", async (length) => {
  const run = async (type, hex) =>
    (await runBlock(type, { params: { packets: true }, messages: { in: [{ time: 0, value: { hex } }] } })).messages
      .out[0].value;
  const hex = hexOf(bytesOf(length));
  const damaged = Buffer.from((await run("reed_solomon.encoder", hex)).hex, "hex").map((byte, i) =>
    i < 16 ? ~byte : byte,
  );
  expect(await run("reed_solomon.decoder", hexOf(damaged))).toEqual({ hex, length, corrected: 16 });
});

test.each([
  ["interleaver.block", { rows: 3, columns: 4 }, [0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11], 0],
  ["interleaver.convolutional", { branches: 3, step: 1 }, [0, 0, 0, 3, 1, 0, 6, 4, 2, 9, 7, 5], 6],
])("%s has its order, and its reverse undoes it", async (type, params, order, delay) => {
  const x = Array.from({ length: 24 }, (_, n) => n);
  expect((await chained([x], "real", [{ type, ...params }])).y.slice(0, 12)).toEqual(order);
  expect(
    (
      await chained([x], "real", [
        { type, ...params },
        { type, ...params, reverse: true },
      ])
    ).y.slice(delay),
  ).toEqual(x.slice(0, 24 - delay));
});

/** Debian's gr-satellites still looks for these where GNU Radio 3.9 had them. */
const OLD_NAMES =
  'setattr(blocks, "byte_t", gr.types.byte_t) or setattr(blocks, "tagged_stream_to_pdu", __import__("gnuradio.pdu").pdu.tagged_stream_to_pdu) or 0';

describe("CCSDS", () => {
  const hex = hexOf(bytesOf(2 * 223));
  const coded = async (sigma) => {
    const blocks = {
      send: { type: "message.strobe", period: 1, messages: 3, fields: { hex } },
      code: { type: "ccsds.encoder", interleave: 2 },
    };
    const bits = (await play({ blocks, connect: ["send -> code"] }, { taps: ["code/inner"] })).samples["code/inner"];
    return [
      ...gaussians(4001),
      ...gaussians(bits.length, 2, sigma).map((noise, n) => noise + 2 * bits[n] - 1),
      ...gaussians(20000, 3),
    ];
  };

  test("frames come through noise, upside down and out of step", async () => {
    // Eb/N0 is 3.1 dB on the inner code, which alone would spoil most frames.
    const soft = (await coded(0.7)).map((value) => -value);
    const { events, summary } = await chained(
      [soft],
      "real",
      [{ type: "ccsds.decoder", length: 446, interleave: 2 }, { type: "probe" }],
      { ports: [] },
    );
    expect(events.map((event) => event.hex).slice(-2)).toEqual([hex, hex]);
    expect(summary.figures.blocks_failed).toBeLessThan(2);
  });

  test.skipIf(
    lacks("gr-satellites", succeeds(PYTHON, "-c", "import importlib.util as u; assert u.find_spec('satellites')")),
  )("gr-satellites reads them", async () => {
    const deframer = '__import__("satellites.components.deframers").components.deframers.ccsds_concatenated_deframer';
    const { frames } = gnuRadio(
      { renamed: OLD_NAMES, frames: `pdus(soft, ${deframer}(446, rs_interleaving=2), until=3)` },
      { soft: await coded(0.3) },
    );
    expect(frames.slice(0, 3).map(hexOf)).toEqual([hex, hex, hex]);
  });
});

test("bytes that fill no block, and a frame too long for CCSDS, are told", async () => {
  const { summary } = await runBlock("reed_solomon.encoder", { inputs: { in: bytesOf(230) } });
  expect(summary.warnings.join()).toMatch(/the last 7 items do not fill a block of 223/);
  await expect(chained([[0]], "real", [{ type: "ccsds.decoder", length: 300 }], { ports: [] })).rejects.toThrow(
    /at most 223 bytes/,
  );
});
