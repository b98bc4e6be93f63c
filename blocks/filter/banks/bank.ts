/** What the channeliser and the synthesiser share. */
import { array, integer, number, optional, ValueError, type Values } from "../../../core/block/index.ts";
import { MAX_TAPS } from "../convolver.ts";
import { lowPass } from "../designs/design.ts";
import { DRAIN } from "../drain.ts";

export const BANK = {
  channels: integer({ minimum: 2, maximum: 1024, description: "Channels across the wide stream's band." }),
  select: optional(
    array(integer(), {
      minItems: 1,
      description: "The channel of each port; 0, 1, 2 and so on by default. −1 is the one below the centre.",
    }),
  ),
  taps: optional(
    array(number(), {
      minItems: 1,
      maxItems: MAX_TAPS,
      description:
        "The low-pass filter at the wide rate. By default it is flat over 80% of a channel, and 70 dB down over that much of the next.",
    }),
  ),
  drain: DRAIN,
};

export function tapsOf({ taps, channels }: Values<typeof BANK>): readonly number[] {
  // Harris's rule gives Blackman's window a narrower edge than it has, by the factor 0.6.
  return taps ?? lowPass({ rate: channels, cutoff: 0.5, transition: 0.12, window: "blackman" });
}

/** The channel of each of so many ports, from 0 up. */
export function channelsOf({ channels, select }: Values<typeof BANK>, ports: number): number[] {
  if (ports > (select?.length ?? channels)) {
    throw new ValueError(
      `there are ${ports} ports for ${select?.length ?? channels} channels.`,
      select ? "select" : "channels",
    );
  }
  const beyond = select?.find((channel) => Math.abs(channel) >= channels);
  if (beyond !== undefined) throw new ValueError(`of ${channels} channels, none has the number ${beyond}.`, "select");
  return Array.from({ length: ports }, (_, port) => ((select?.[port] ?? port) + channels) % channels);
}

/** How many spacings a channel lies above the centre. The upper half of the numbers lie below it. */
export function signedChannel(channel: number, channels: number): number {
  return channel - (2 * channel >= channels ? channels : 0);
}

/** For the kernel `foldFrames`: whole rows of `channels` taps, each written twice. `tapAt` takes a place among them. */
export function tableOf(rows: number, channels: number, tapAt: (place: number) => number | undefined): Float32Array {
  return Float32Array.from({ length: 2 * rows * channels }, (_, i) => tapAt(i >> 1) ?? 0);
}
