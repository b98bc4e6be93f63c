/** What is remembered of a probe: its numeric fields over time, and its last few events whole. Both are bounded. */
import type { Message } from "../../block/index.ts";

/** Events as they are drawn. */
export interface Events<Column = Float64Array> {
  /** How many there have been. */
  readonly total: number;
  /** `time` and each numeric field, oldest first. */
  readonly columns: readonly (readonly [name: string, values: Column])[];
  /** The latest, oldest first, as plain data. */
  readonly recent: readonly Message[];
}

export const MOST_POINTS = 2048;
export const MOST_RECENT = 12;
const MOST_FIELDS = 32;

/** Plain data that has no more values than there is room for. */
export function abridged(value: unknown, room: { left: number }): unknown {
  room.left--;
  if (typeof value === "string") return value.length > 500 ? `${value.slice(0, 500)}…` : value;
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = value as ArrayLike<unknown>;
    const kept: unknown[] = [];
    while (kept.length < items.length && room.left > 0) kept.push(abridged(items[kept.length], room));
    return kept.length < items.length ? [...kept, "…"] : kept;
  }
  const fields: [string, unknown][] = [];
  for (const [name, item] of Object.entries(value))
    fields.push(room.left > 0 ? [name, abridged(item, room)] : ["…", "…"]);
  return Object.fromEntries(fields);
}

function fieldsOf(event: Message, room: number): Message {
  const entries = Object.entries(event).slice(0, MOST_FIELDS);
  return Object.fromEntries(entries.map(([name, item]) => [name, abridged(item, { left: room })]));
}

export class History {
  total = 0;
  /** One event in this many is in the columns. */
  stride = 1;
  private stored = 0;
  private readonly names: string[] = [];
  /** Rings, in the order of the names. */
  private readonly rings: Float64Array[] = [];
  private readonly recent: Message[] = [];

  /** When it is full it forgets the oldest events or, to keep the `whole` run, every other one. */
  constructor(
    private readonly whole = false,
    private readonly capacity = MOST_POINTS,
  ) {}

  add(event: Message): void {
    const { names, rings, capacity } = this;
    this.recent[this.total % MOST_RECENT] = event;
    if (this.total++ % this.stride !== 0) return;
    if (this.whole && this.stored === capacity) this.thin();
    const slot = this.stored++ % capacity;
    for (const ring of rings) ring[slot] = Number.NaN;
    for (const name in event) {
      const value = event[name];
      if (typeof value !== "number" && typeof value !== "boolean") continue;
      let place = names.indexOf(name);
      if (place < 0 && names.length < MOST_FIELDS) {
        place = names.push(name) - 1;
        rings.push(new Float64Array(capacity).fill(Number.NaN));
      }
      if (place >= 0) rings[place][slot] = Number(value);
    }
  }

  /** What came after the first `seen` events, as far as it is still known. */
  since(seen: number): Events {
    const { total, stored, capacity } = this;
    const length = Math.max(0, Math.min(stored, capacity, total - seen));
    const start = (stored - length) % capacity;
    const unrolled = (ring: Float64Array): Float64Array => {
      const values = new Float64Array(length);
      const head = ring.subarray(start, start + length);
      values.set(head);
      values.set(ring.subarray(0, length - head.length), head.length);
      return values;
    };
    const count = Math.max(0, Math.min(MOST_RECENT, total - seen));
    // The newest event keeps its long lists, for a panel that draws them.
    const recent = Array.from({ length: count }, (_, i) =>
      fieldsOf(this.recent[(total - count + i) % MOST_RECENT], i === count - 1 ? 8192 : 32),
    );
    return { total, recent, columns: this.names.map((name, i) => [name, unrolled(this.rings[i])]) };
  }

  private thin(): void {
    this.stored /= 2;
    this.stride *= 2;
    for (const ring of this.rings) for (let i = 0; i < this.stored; i++) ring[i] = ring[2 * i];
  }
}

/** Earlier events followed by later ones, within the same bounds. */
export function joined(earlier: Events, later: Events): Events {
  const [before, added] = [earlier, later].map(({ columns }) => columns[0]?.[1].length ?? 0);
  const kept = Math.min(before, MOST_POINTS - added);
  const old = new Map(earlier.columns);
  const columns = later.columns.map(([name, values]) => {
    const all = new Float64Array(kept + added).fill(Number.NaN);
    all.set(old.get(name)?.subarray(before - kept) ?? []);
    all.set(values, kept);
    return [name, all] as const;
  });
  return { total: later.total, columns, recent: [...earlier.recent, ...later.recent].slice(-MOST_RECENT) };
}

export const NO_EVENTS: Events = { total: 0, columns: [], recent: [] };
