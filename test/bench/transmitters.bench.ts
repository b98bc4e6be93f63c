/** How the demodulators take real transmitters: a symbol rate that is off, Doppler, and AFSK in noise. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageFile } from "../../core/index.ts";
import { MODEMS, symbolsToLock } from "../blocks/modem/bursts.ts";
import { throughPass } from "../blocks/modem/pass.ts";
import { EMPHASES, framesOfAtest, writeRamp } from "../support/afsk.ts";
import { play } from "../support/graphs.ts";
import { lacksProgram } from "../support/needs.ts";
import { print } from "./measure.ts";

const ERRORS = [0, 0.015, 0.04];
const BURSTS = 100;
/** Of a satellite as low as the ISS, straight overhead. */
const PASSES = {
  "145 MHz": { reach: 3500, steepest: 63, seconds: 400 },
  "435 MHz": { reach: 10500, steepest: 190, seconds: 400 },
};

async function locking(): Promise<void> {
  console.log(`Symbols until all bits are right, in the median and the worst of ${BURSTS} bursts at 16 dB:`);
  const rows = [["", ...["0101…", "data"].flatMap((start) => ERRORS.map((error) => `${start} ±${100 * error}%`))]];
  for (const modem of Object.keys(MODEMS)) {
    const cells = [modem];
    for (const preamble of [96, 0]) {
      for (const error of ERRORS) {
        const errors = Array.from({ length: BURSTS }, (_, i) => (i % 2 ? error : -error));
        const counts = (await symbolsToLock(modem, errors, { preamble })).sort((a, b) => a - b);
        cells.push(`${counts[BURSTS / 2]}, ${counts.at(-1)}`);
      }
    }
    rows.push(cells);
  }
  print(rows);
}

async function doppler(): Promise<void> {
  console.log("BER and slips through a pass, at 1200 Bd and 14 dB:");
  const rows = [["", ...Object.keys(PASSES)]];
  for (const modem of Object.keys(MODEMS)) {
    const cells = [modem];
    for (const pass of Object.values(PASSES)) {
      const { ber, slips } = await throughPass(modem, pass);
      cells.push(`${ber.toExponential(1)}, ${slips}`);
    }
    rows.push(cells);
  }
  print(rows);
}

async function afsk(): Promise<void> {
  console.log("Frames of 100 on gen_packets' noise ramp, by afsk.yaml and by atest:");
  const folder = mkdtempSync(join(tmpdir(), "iqflow-bench-"));
  const input = join(folder, "ramp.wav");
  const rows = [["rate", ...Object.keys(EMPHASES)]];
  for (const rate of [48000, 44100, 22050, 8000]) {
    const cells = [String(rate)];
    for (const emphasis of Object.keys(EMPHASES)) {
      writeRamp(input, 100, rate, emphasis);
      cells.push(
        `${(await play(packageFile("flowgraphs", "afsk.yaml"), { set: { input } })).events.length}, ${framesOfAtest(input)}`,
      );
    }
    rows.push(cells);
  }
  rmSync(folder, { recursive: true });
  print(rows);
}

export default async function bench(): Promise<void> {
  await locking();
  await doppler();
  if (!lacksProgram("gen_packets")) await afsk();
}
