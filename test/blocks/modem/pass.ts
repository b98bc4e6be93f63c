import { defineBlock } from "../../../core/index.ts";
import { play } from "../../support/graphs.ts";
import { MODEMS } from "./bursts.ts";

/**
 * The BER meter's figures at 1200 Bd and 14 dB for a satellite's pass, with the receiver tuned to its start. The Doppler
 * shift falls by up to 2·`reach` Hz, and midway by `steepest` Hz a second.
 */
export async function throughPass(modem, { reach, steepest, seconds }) {
  const shiftAt = (time) => -reach * Math.sin(Math.atan(((time - seconds / 2) * steepest) / reach));
  const pass = defineBlock({
    type: "test.pass",
    summary: "Adds Doppler.",
    inputs: { in: "complex" },
    outputs: { out: "complex" },
    create(_, { inputs: { in: input } }) {
      let phase = 0;
      return {
        process({ in: x }, { out: y }) {
          for (let i = 0; i < x.length; i += 2) {
            phase += (2 * Math.PI * (shiftAt((input.index + i / 2) / input.rate) - shiftAt(0))) / input.rate;
            y[i] = x[i] * Math.cos(phase) - x[i + 1] * Math.sin(phase);
            y[i + 1] = x[i] * Math.sin(phase) + x[i + 1] * Math.cos(phase);
          }
        },
      };
    },
  });
  const each = modem === "qpsk" ? 2 : 1;
  const samples = 8 * Math.ceil(reach / 2000);
  const params = { ...MODEMS[modem], samples_per_symbol: samples };
  const blocks = {
    bits: { type: "random.source", rate: 1200 * each },
    modulate: { type: `${modem}.modulator`, ...params },
    pass: { type: "test.pass" },
    air: { type: "channel.model", noise: Math.sqrt(samples / each) / 10 ** (14 / 20) },
    demodulate: { type: `${modem}.demodulator`, ...params },
    meter: { type: "ber.meter", skip: 2000 },
  };
  const connect = ["bits -> modulate -> pass -> air -> demodulate -> meter", "bits -> meter.reference"];
  return (await play({ blocks, connect }, { blocks: [pass], duration: seconds })).summary.figures;
}
