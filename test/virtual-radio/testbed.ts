/** The testbed's four radios on a virtual air, for the shipped radios files. */
import type { VirtualAir, VirtualRadio } from "./radios.ts";

/** From each relay to the receiver, its gain included. */
export const RELAY_LINK = 0.02;

/** The parameters that name the devices. The links allow for `rxGainDb`, and the carriers lie up to 4.4 kHz apart. */
export function testbedArgs(
  air: VirtualAir,
  rxGainDb: number,
  common: VirtualRadio = {},
  changes: Record<string, VirtualRadio> = {},
): Record<string, string> {
  const links = (gains: Record<string, number>): Record<string, number> =>
    Object.fromEntries(Object.entries(gains).map(([name, gain]) => [name, gain / 10 ** (rxGainDb / 20)]));
  const relay = links({ transmitter: 0.03, receiver: 0.02, relay0: 0.01, relay1: 0.01 });
  const receiver = links({ transmitter: 0.001, relay0: RELAY_LINK, relay1: RELAY_LINK, receiver: 0.01 });
  const radios: Record<string, VirtualRadio> = {
    transmitter: { ppm: 0.9, uptime: 5 },
    relay0: { ppm: -2.3, uptime: 86400, rx_phase: 1, tx_phase: 1.2, hears: relay },
    relay1: { ppm: 2.5, uptime: 77.7, rx_phase: 2, tx_phase: 2, hears: relay },
    receiver: { ppm: -0.6, hears: receiver },
  };
  return Object.fromEntries(
    Object.entries(radios).map(([name, own]) => [
      name,
      air.args(name, { noise: 1e-4, ...common, ...own, ...changes[name] }),
    ]),
  );
}
