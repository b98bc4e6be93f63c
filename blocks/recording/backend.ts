/** Recordings in place of a radio. */
import { messageOf, ValueError } from "../../core/block/index.ts";
import { type BindContext, descend, formatRate, type Problems, placeOf } from "../../core/graph/index.ts";
import { describeRecording, type Recording } from "../file/index.ts";
import type { Antenna, Radio, RadioBackend, ReceiveChannel, TransmitChannel } from "../radio/index.ts";
import { replay } from "./replay.ts";
import { SETTINGS, type Settings, type StreamSettings } from "./settings.ts";

/** What one antenna heard round one centre. Without a centre, it is taken to be tuned as the source is. */
interface Band {
  readonly recording: Recording;
  readonly antenna: number;
  readonly centre: number | undefined;
}

function describe({ path, format, rate, frequency, antenna }: StreamSettings): Band {
  const recording = describeRecording(path, { format, rate, frequency });
  if (!recording.extents) throw new ValueError(`${path} is missing, or not a plain file.`, "path");
  if (recording.unknown || recording.datatype.complex) {
    return { recording, antenna, centre: recording.frequency ?? frequency };
  }
  throw new ValueError(`${path} holds real samples, and a radio gives complex ones.`, "path");
}

/** Throws if no source could tell `band` from one of the `others`. */
function checkDistinct(band: Band, others: readonly Band[]): void {
  for (const { recording, centre } of others.filter(({ antenna }) => antenna === band.antenna)) {
    if (centre !== undefined && band.centre !== undefined && centre !== band.centre) continue;
    throw new ValueError(`${recording.path} is on the same antenna, so each needs a "frequency" of its own.`, "path");
  }
}

/** Nothing if one of the radio's recordings is at fault. */
function bandsOf({ name, settings, source }: Radio<Settings>, { problems, reads }: BindContext): Band[] | undefined {
  const { path, streams, format, rate, frequency } = settings;
  const listed = path === undefined ? streams : [{ path, format, rate, frequency, antenna: 0 }];
  if (!listed || (path !== undefined && streams)) {
    problems.add(source.keyPlace ?? source.place, `${name}: needs either "path" or "streams".`);
    return undefined;
  }
  const bands: Band[] = [];
  for (const [i, stream] of listed.entries()) {
    reads(stream.path);
    try {
      const band = describe({
        ...stream,
        format: stream.format || format,
        rate: stream.rate ?? rate,
        frequency: stream.frequency ?? frequency,
      });
      checkDistinct(band, bands);
      bands.push(band);
    } catch (error) {
      const setting = (error instanceof ValueError && error.param) || "path";
      const { place } = descend(source, streams ? ["streams", String(i), setting] : [setting]);
      problems.add(place, `${setting}: ${messageOf(error)}`);
    }
  }
  return bands.length === listed.length ? bands : undefined;
}

/** Gives the source the recording of its antenna that covers its frequency, and of several the nearest. */
function bindSource(source: Antenna, bands: readonly Band[], repeat: boolean, problems: Problems): void {
  const { block } = source;
  const candidates = bands
    .filter(({ antenna }) => antenna === source.antenna)
    .map(({ recording, centre = source.frequency }) => {
      return { recording, centre, rate: recording.rate ?? source.rate, shiftHz: centre - source.frequency };
    })
    .sort((a, b) => Math.abs(a.shiftHz) - Math.abs(b.shiftHz));
  const chosen = candidates.find(({ shiftHz, rate }) => Math.abs(shiftHz) < rate / 2);
  if (!chosen) {
    const covered = candidates
      .map(({ centre, rate }) => `${formatRate(centre)} ± ${formatRate(rate / 2)}`)
      .join(" and ");
    const [param, text] = covered
      ? [
          "frequency",
          `the recording covers only ${covered}, not ${formatRate(source.frequency)}. A radio's "streams" can list more.`,
        ]
      : ["antenna", `the radio's "streams" have no recording of antenna ${source.antenna}.`];
    problems.add(placeOf(block, param), `${block.name}.${param}: ${text}`);
    return;
  }
  const { recording, rate, centre } = chosen;
  block.binding = {
    rate,
    reach: [centre - rate / 2, centre + rate / 2],
    open(host) {
      if (rate !== source.rate) {
        host.warn(`the recording's rate is ${formatRate(rate)}, not the ${formatRate(source.rate)} asked for.`);
      }
      return replay(recording, source.frequency, (frequency) => (centre - frequency) / rate, repeat, host);
    },
  } satisfies ReceiveChannel;
}

function bindSinks({ name, settings, transmitters }: Radio<Settings>, problems: Problems): void {
  for (const { block, rate } of transmitters) {
    block.binding = { rate, open: () => ({ write: (samples) => samples.length / 2 }) } satisfies TransmitChannel;
    if (settings.transmit === "discard") continue;
    const text = `"${name}" is a recording, which cannot transmit. To drop what is sent, give it "transmit: discard".`;
    problems.add(placeOf(block, "radio"), `${block.name}.radio: ${text}`);
  }
}

/** A recording of unknown centre fits every source, though it can be the band of only one. */
function doubtOf({ name, receivers }: Radio<Settings>, bands: readonly Band[]): string | undefined {
  const band = bands.find(({ antenna, centre }) => {
    const frequencies = receivers.filter((source) => source.antenna === antenna).map(({ frequency }) => frequency);
    return centre === undefined && new Set(frequencies).size > 1;
  });
  const advice = 'Give its "frequency", or list one for each band under "streams".';
  return band && `radio "${name}": sources on different frequencies all get ${band.recording.path}. ${advice}`;
}

export const recordingBackend: RadioBackend<Settings> = {
  name: "recording",
  settings: SETTINGS,
  severalAntennas: true,
  bind(radios, context) {
    const doubts: string[] = [];
    for (const radio of radios) {
      bindSinks(radio, context.problems);
      const bands = bandsOf(radio, context);
      if (!bands) continue;
      for (const source of radio.receivers) bindSource(source, bands, radio.settings.repeat, context.problems);
      const doubt = doubtOf(radio, bands);
      if (doubt) doubts.push(doubt);
    }
    return doubts.length === 0 ? undefined : { open: async ({ warn }) => doubts.forEach(warn) };
  },
};
