import { arrayOf, type Items, type ItemType, widthOf } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";

/** The bytes of one item. */
const sizeOf = (type: ItemType): number => widthOf(type) * arrayOf(type).BYTES_PER_ELEMENT;

/** `count` items go to place `to` of each output group, from place `from` of the input's, or are zeros if that is −1. */
export type Run = readonly [to: number, from: number, count: number];

/** The runs that give y[i] = x[places[i]]. */
export function runsOf(places: ArrayLike<number>): Run[] {
  const runs: [number, number, number][] = [];
  for (let to = 0; to < places.length; to++) {
    const last = runs.at(-1);
    if (last && places[to] === (last[1] < 0 ? -1 : last[1] + last[2])) last[2]++;
    else runs.push([to, places[to], 1]);
  }
  return runs;
}

/** Copies the same places within each group of items. What no run covers is left as it is. */
export class Rearrangement {
  private readonly native = kernels();
  private readonly runs: Int32Array;
  private readonly size: number;

  constructor(
    type: ItemType,
    runs: readonly Run[],
    private readonly outGroup: number,
    private readonly inGroup: number,
  ) {
    this.size = sizeOf(type);
    this.runs = Int32Array.from(runs.flat(), (items) => items * this.size);
  }

  apply(y: Items, x: Items, groups: number = y.byteLength / (this.outGroup * this.size)): void {
    this.native.move(y, x, this.runs, this.outGroup * this.size, this.inGroup * this.size, groups);
  }
}
