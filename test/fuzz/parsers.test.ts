/** Any bytes give a result or an error in our own words. A long round: RUNS=100000 SEED=2 npx vitest run test/fuzz */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openRecording } from "../../blocks/file/index.ts";
import { toPmt } from "../../blocks/gnuradio/index.ts";
import { framed, Unframer } from "../../blocks/network/framing.ts";
import { formatHeader, parseHeader } from "../../blocks/zmq/header.ts";
import { evaluate } from "../../core/graph/syntax/evaluate.ts";
import { parseExpression } from "../../core/graph/syntax/expression.ts";
import { parseQuantity } from "../../core/index.ts";
import { auxi, bytes, chunk, fields, IQ, kiwi, riff, sdriq, shorts, sigmf, u64, zip } from "../blocks/file/makers.ts";
import { scratch } from "../support/cli.ts";
import { mutations, withinCaps } from "./mutate.ts";

const [RUNS, SEED] = [Number(process.env.RUNS ?? 1000), Number(process.env.SEED ?? 1)];
/** What the engine says when a parser has not looked before it read. */
const UNFORESEEN =
  /out of range|outside buffer|Cannot (read|convert)|is not (a function|iterable)|Invalid |call stack|undefined|NaN|Script execution/;

const DATA = shorts(1, 2, 3, 4, 5, 6, 7, 8);
const META = sigmf(
  { "core:offset": 10, "core:trailing_bytes": 2, "core:extensions": [{ name: "x", version: "1", optional: false }] },
  [{ "core:sample_start": 10, "core:frequency": 1e8, "core:datetime": "2025-01-31T12:00:00Z", "core:header_bytes": 2 }],
  [{ "core:sample_start": 11, "core:sample_count": 2, "iqflow:tag": "gap", "iqflow:value": 2 }],
);
const PAIR = { "a.sigmf-meta": META, "a.sigmf-data": DATA };
const JSON_WORDS = ["null", "[]", "{}", "-1", "1e999", "NaN", "18446744073709551615", '"', "0.5"];
const tar = (format: string) =>
  execFileSync("tar", ["-cb1", `--format=${format}`, ...Object.keys(PAIR)], { cwd: scratch(PAIR) });

function segment(extras: object) {
  const fixed = (strt) =>
    toPmt({ rx_rate: 1000.5, rx_time: [1738324800, 0.5], size: 8, type: 5, cplx: true, strt, bytes: 16 });
  return bytes(fixed(fixed(0).length + toPmt(extras).length), toPmt(extras), DATA);
}

/** Plays all of a recording, which must be as long as it promised. */
function player(name: string) {
  const path = join(scratch({ "a.sigmf-data": DATA }), name);
  return (content: Buffer) => {
    writeFileSync(path, content);
    const reader = openRecording(path);
    const room = new Float32Array(2 ** 17);
    let samples = 0;
    for (let count = 1; count > 0; samples += count) count = reader.read(room);
    reader.close();
    expect(samples).toBe(reader.recording.length);
    for (const { index } of reader.recording.tags) expect(index >= 0 && Number.isInteger(index)).toBe(true);
  };
}

const calculate = (text: Buffer) => evaluate(parseExpression(String(text)), () => parseQuantity("50 ms"));
const VALUES = [{ a: [1, 2.5, "x", null], b: { re: 1, im: 2 } }, Float32Array.of(1, 2), 2n ** 63n];

const TARGETS = {
  WAV: () => ({
    parse: player("a.wav"),
    seeds: [
      riff(IQ, auxi(), chunk("data", DATA)),
      kiwi(DATA, DATA, DATA),
      bytes("ID3\x03\0\0\0\0\0\x02ab", riff(chunk("data", DATA), chunk("fmt ", fields(7, 1, 8)))),
      bytes(
        "RF64",
        riff(chunk("ds64", bytes(u64(0), u64(16), u64(4))), IQ, chunk("data", DATA, 2 ** 32 - 1)).subarray(4),
      ),
    ],
  }),
  "SigMF metadata": () => ({ parse: player("a.sigmf-meta"), seeds: [Buffer.from(META)], words: JSON_WORDS }),
  "SigMF in tar": () => ({ parse: player("a.sigmf"), seeds: [tar("gnu"), tar("pax")], words: JSON_WORDS }),
  "SigMF in zip": () => ({ parse: player("a.sigmf.zip"), seeds: [zip(PAIR, false)] }),
  // Each of these starts a process.
  "SigMF, compressed": () => ({
    parse: player("a.sigmf.gz"),
    seeds: [gzipSync(tar("gnu")), zip(PAIR, true)],
    share: 0.01,
  }),
  ".sdriq": () => ({ parse: player("a.sdriq"), seeds: [sdriq(16, 1738324800, DATA), sdriq(24, 1738324800250, DATA)] }),
  "File Meta Sink": () => ({
    parse: player("a.dat"),
    seeds: [bytes(segment({ rx_freq: 1e8 }), segment({ note: [1] }))],
  }),
  PMT: () => ({
    parse: parseHeader,
    seeds: VALUES.map((value) => formatHeader(0, [{ index: 1, key: "k", value }], () => {})),
  }),
  "packets over TCP": () => ({
    parse: (input) => {
      for (const framing of ["kiss", "length"]) new Unframer(framing, () => {}).push(input);
    },
    seeds: [Buffer.concat(["c0db", "00c010dbdcc0"].map((hex) => framed(Buffer.from(hex, "hex"), "length")))],
  }),
  expressions: () => ({
    parse: calculate,
    seeds: ["min(2 * cycle, 1 s) / 1 ms ^ 2", "a > 5 ms ? 'x' + 'y' : -sqrt(4) % 3"].map((text) => Buffer.from(text)),
    words: ["(", ")", "-", "^", "1e308", "dB", "not ", "'", "constructor", ","],
  }),
};

test.each(Object.keys(TARGETS))("%s", { timeout: 120 * RUNS }, (name) => {
  const { parse, seeds, words, share = 1 } = TARGETS[name]();
  for (const seed of seeds) parse(seed);
  let refused = 0;
  for (const input of mutations(seeds, RUNS * share, SEED, words)) {
    const error = withinCaps(() => {
      try {
        return void parse(input);
      } catch (error) {
        return error;
      }
    });
    if (!error) continue;
    refused++;
    // The user's own text is quoted in some errors.
    const own = error.message.replace(/is not valid JSON.*|".*"/s, "");
    const clear = ["ValueError", "Error"].includes(error.name) && !UNFORESEEN.test(own) && own.length < 1000;
    if (!clear) expect.fail(`${error.stack.slice(0, 2000)}\nfrom ${input.subarray(0, 4000).toString("base64")}`);
  }
  expect(refused).toBeGreaterThan(0);
});
