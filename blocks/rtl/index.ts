/** RTL-SDR dongles, through the rtl_tcp server. */
import { messageOf } from "../../core/block/index.ts";
import { definePlugin, descend, formatRate, type Problems, placeOf } from "../../core/graph/index.ts";
import { parseAddress } from "../network/index.ts";
import type { Antenna, Radio, RadioBackend, ReceiveChannel } from "../radio/index.ts";
import { RtlClient } from "./client.ts";
import { SETTINGS, type Settings } from "./settings.ts";

/** The widest that any of the tuners goes, with direct sampling below. */
const REACH = [1e5, 2.2e9] as const;

const takesRate = (rate: number): boolean => (rate > 225e3 && rate <= 300e3) || (rate > 900e3 && rate <= 3.2e6);

function bindRadio({ name, settings, source, receivers, transmitters }: Radio<Settings>, problems: Problems): void {
  const refuse = ({ block }: Antenna, param: string, text: string): void =>
    problems.add(placeOf(block, param), `${block.name}.${param}: ${text}`);
  if ((settings.address === undefined) === (settings.device === undefined)) {
    problems.add(source.keyPlace ?? source.place, `${name}: needs either "address" or "device".`);
  }
  try {
    if (settings.address !== undefined) parseAddress(settings.address);
  } catch (error) {
    problems.add(descend(source, ["address"]).place, `address: ${messageOf(error)}`);
  }
  for (const antenna of transmitters) refuse(antenna, "radio", `"${name}" is an RTL-SDR, which cannot transmit.`);
  for (const antenna of receivers.slice(1))
    refuse(antenna, "radio", `"${name}" has one stream. Pick channels from it with filter.translating.`);
  for (const antenna of receivers) {
    const { block, rate, frequency } = antenna;
    if (!takesRate(rate) || !Number.isInteger(rate))
      refuse(
        antenna,
        "rate",
        `an RTL-SDR takes whole rates above 225 kHz up to 300 kHz, and above 900 kHz up to 3.2 MHz.`,
      );
    if (frequency < REACH[0] || frequency > REACH[1])
      refuse(antenna, "frequency", `no RTL-SDR reaches ${formatRate(frequency)}.`);
    block.binding = {
      rate,
      reach: REACH,
      open: (host) => new RtlClient(name, settings, antenna, host),
    } satisfies ReceiveChannel;
  }
}

const backend: RadioBackend<Settings> = {
  name: "rtl_tcp",
  settings: SETTINGS,
  bind(radios, { problems }) {
    for (const radio of radios) bindRadio(radio, problems);
    return { clocked: true, open: async () => {} };
  },
};

export default definePlugin({ name: "rtl", radios: [backend] });
