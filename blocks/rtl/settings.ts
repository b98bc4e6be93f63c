import { boolean, choice, integer, number, object, optional, type ValueOf } from "../../core/block/index.ts";
import { ADDRESS } from "../network/index.ts";

export const SETTINGS = object({
  address: optional({ ...ADDRESS, description: "Of an rtl_tcp server: a port on this machine, or `host:port`." }),
  device: optional(
    integer({ minimum: 0, description: "Or: starts rtl_tcp, on loopback, for the dongle of this number." }),
  ),
  gain: optional(
    number({ unit: "dB", minimum: -10, maximum: 60, description: "The tuner's gain; automatic by default." }),
  ),
  error: number({
    default: 0,
    minimum: -1e-3,
    maximum: 1e-3,
    description: "The crystal's error, such as `40 ppm`, to correct.",
  }),
  direct_sampling: choice(["off", "i", "q"], {
    default: "off",
    description: "Takes HF from an ADC input, past the tuner.",
  }),
  bias_tee: boolean({ default: false, description: "Puts power on the antenna's cable." }),
});

export type Settings = ValueOf<typeof SETTINGS>;
