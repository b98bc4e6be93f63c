/** Hands each radio of a graph to the back end that the radios file names for it. */

import { suggest, type Values } from "../../core/block/index.ts";
import {
  type BindContext,
  decode,
  entriesOf,
  filesOf,
  type GraphBlock,
  type Located,
  type Problems,
  pathsIn,
  placeOf,
  type Service,
} from "../../core/graph/index.ts";
import { boundAt, recorded, type TUNING } from "./channel.ts";
import type { Antenna, Radio, RadioBackend, ReceiveChannel } from "./interface.ts";
import { backendsOf, checkOutline, entryFor } from "./radios-file.ts";
import sink from "./sink.ts";
import source from "./source.ts";

type Antennas = Record<"receivers" | "transmitters", Antenna[]>;

function antennasByRadio(blocks: readonly GraphBlock[]): Map<string, Antennas> {
  const radios = new Map<string, Antennas>();
  for (const block of blocks) {
    if (block.definition !== source && block.definition !== sink) continue;
    const { radio, frequency, rate, antenna } = block.params as Values<typeof TUNING>;
    const antennas = radios.get(radio) ?? { receivers: [], transmitters: [] };
    antennas[block.definition === source ? "receivers" : "transmitters"].push({ block, frequency, rate, antenna });
    radios.set(radio, antennas);
  }
  return radios;
}

function backendOf(entry: Located, backends: readonly RadioBackend[], problems: Problems): RadioBackend | undefined {
  const named = entriesOf(entry).get("backend");
  const backend = backends.find(({ name }) => name === named?.value);
  if (backend || named?.failed) return backend;
  const names = backends.map(({ name }) => name);
  if (named) problems.add(named.place, `no back end "${named.value}". ${suggest(String(named.value), names)}`);
  else problems.add(entry.keyPlace ?? entry.place, `the radio needs a "backend": ${names.join(", ")}.`);
  return undefined;
}

function checkAntennas({ receivers, transmitters }: Antennas, backend: RadioBackend, problems: Problems): void {
  if (backend.severalAntennas) return;
  for (const { block } of [...receivers, ...transmitters].filter(({ antenna }) => antenna > 0)) {
    problems.add(placeOf(block, "antenna"), `${block.name}.antenna: a ${backend.name} radio has only antenna 0.`);
  }
}

/** Opens the services in turn, and closes them all whatever happens. */
function together(services: readonly Service[]): Service {
  return {
    clocked: services.some(({ clocked }) => clocked),
    async open(context) {
      for (const service of services) await service.open?.(context);
    },
    async close() {
      const results = await Promise.allSettled(services.map(async (service) => service.close?.()));
      for (const result of results) if (result.status === "rejected") throw result.reason;
    },
  };
}

/** The radios of the file that send a signal of their own. */
function emitters(entries: ReadonlyMap<string, Located>, backends: readonly RadioBackend[]): string[] {
  const keys = backends.flatMap(({ ownSignal }) => ownSignal ?? []);
  const emits = (name: string): boolean => keys.some((key) => entriesOf(entryFor(name, entries)).get(key)?.value);
  return [...entries.keys()].filter((name) => !name.includes("*") && emits(name));
}

export async function bindRadios(context: BindContext): Promise<Service | undefined> {
  const { radios: file, problems } = context;
  const backends = backendsOf(context.plugins);
  if (file && !checkOutline(file, backends, problems)) return undefined;
  const entries = entriesOf(entriesOf(file).get("radios"));
  const bound = new Map<RadioBackend, Radio[]>(backends.map((backend) => [backend, []]));
  const named = antennasByRadio(context.blocks);
  for (const name of named.size > 0 ? emitters(entries, backends) : []) {
    if (!named.has(name)) named.set(name, { receivers: [], transmitters: [] });
  }
  for (const [name, antennas] of named) {
    const entry = entryFor(name, entries);
    if (!entry) {
      const { block } = antennas.receivers[0] ?? antennas.transmitters[0];
      const fault = file
        ? `the radios file has no radio "${name}". ${suggest(name, entries.keys())}`
        : 'there is no radios file. Name one with "radios:" in the graph, or with --radios.';
      problems.add(placeOf(block, "radio"), `${block.name}.radio: ${fault}`);
      continue;
    }
    const backend = backendOf(entry, backends, problems);
    if (backend) checkAntennas(antennas, backend, problems);
    const given = { ...entry, value: new Map([...entriesOf(entry)].filter(([key]) => key !== "backend")) };
    // A bad value is reported once, however many radios share it. What is missing is missing from one radio.
    const incomplete = backend?.settings.required?.some((key) => !given.value.has(key));
    const settings = backend && decode(given, backend.settings, incomplete ? name : "", problems);
    for (const file of pathsIn(backend?.settings ?? {}, settings, "read")) context.reads(file);
    if (backend && settings) bound.get(backend)?.push({ name, settings, source: entry, ...antennas });
  }
  const used = [...bound].filter(([, radios]) => radios.length > 0);
  const services: Service[] = [];
  for (const [backend, radios] of used) {
    const service = await backend.bind(radios, context);
    if (service) services.push(service);
  }
  for (const { block, frequency } of [...named.values()].flatMap(({ receivers }) => receivers)) {
    if (block.binding) boundAt.set(block.binding as ReceiveChannel, frequency);
  }
  if (named.size > 0 && context.blocks.some((block) => filesOf(block, "write").length > 0)) {
    for (const { definition, binding } of context.blocks) {
      if (definition === source && binding) recorded.add(binding as ReceiveChannel);
    }
  }
  return services.length > 0 ? together(services) : undefined;
}
