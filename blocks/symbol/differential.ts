/**
 * Differential coding for a constellation that looks the same in several turned positions. It falls into that many
 * sectors. A value's top bits are the Gray code of the step from the last symbol's sector, and the rest choose a point
 * within the sector, so a receiver that has locked at any of those positions reads the same values.
 */
import { boolean, ValueError } from "../../core/block/index.ts";
import { gray } from "../coding/index.ts";
import type { Constellation } from "./constellation.ts";

export const DIFFERENTIAL = boolean({
  default: false,
  description: "The top bits are a step from the last symbol's quadrant or sector, so the receiver may lock in any.",
});

export class SectorCode {
  private readonly sectors: number;
  /** Points in a sector are told apart by this many bits. */
  private readonly low: number;
  /** The point of each sector and place in it, and the reverse. */
  private readonly pointAt = new Uint8Array(256);
  private readonly placeOf = new Uint8Array(256);
  private readonly stepOf = new Uint8Array(256);
  private last = 0;

  constructor(constellation: Constellation) {
    const { points, bits, symmetry } = constellation;
    const next = constellation.rotation((2 * Math.PI) / symmetry) ?? [];
    const first = points.flatMap(({ re, im }, k) => {
      const sector = (Math.atan2(im, re) * symmetry) / (2 * Math.PI) + 1e-3;
      return sector >= 0 && sector < 1 ? [k] : [];
    });
    if (symmetry === 1 || first.length * symmetry !== points.length) {
      throw new ValueError(
        "these points do not look the same when they are turned, so there are no sectors.",
        "differential",
      );
    }
    this.sectors = symmetry;
    this.low = bits - Math.log2(symmetry);
    for (const [place, start] of first.entries()) {
      for (let sector = 0, point = start; sector < symmetry; sector++, point = next[point]) {
        this.pointAt[(sector << this.low) | place] = point;
        this.placeOf[point] = (sector << this.low) | place;
        this.stepOf[gray(sector)] = sector;
      }
    }
  }

  /** Turns values into the numbers of points. `y` may be `x`. */
  encode(y: Uint8Array, x: Uint8Array): void {
    const { low, sectors, pointAt, stepOf } = this;
    let sector = this.last;
    for (let k = 0; k < y.length; k++) {
      sector = (sector + stepOf[x[k] >> low]) & (sectors - 1);
      y[k] = pointAt[(sector << low) | (x[k] & ((1 << low) - 1))];
    }
    this.last = sector;
  }

  /** The reverse, in place. */
  decode(x: Uint8Array): void {
    const { low, sectors, placeOf } = this;
    let before = this.last;
    for (let k = 0; k < x.length; k++) {
      const place = placeOf[x[k]];
      const step = ((place >> low) - before) & (sectors - 1);
      before = place >> low;
      x[k] = (gray(step) << low) | (place & ((1 << low) - 1));
    }
    this.last = before;
  }
}
