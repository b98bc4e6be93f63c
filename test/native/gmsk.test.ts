import { describe, expect, test } from "vitest";
import { GMSK_LOOPS as AT, GMSK_PHASES, kernelSets } from "../../native/index.ts";
import { gaussians } from "../support/signals.ts";

function loopsAt(position: number) {
  const loops = new Float64Array(Object.keys(AT).length);
  for (const [name, value] of Object.entries({ position, period: 3.37, level: 1, turnRe: 1 })) loops[AT[name]] = value;
  return loops;
}

describe.each(Object.entries(kernelSets()))("detectGmsk on %s", (_, native) => {
  const x = gaussians(2000);

  test.each([2, 6, 12, 26])("matches a naive loop with %i taps and the loops open", (count) => {
    const taps = gaussians(GMSK_PHASES * count, 2);
    const bank = Float32Array.from({ length: 2 * taps.length }, (_, i) => taps[i >> 1]);
    const symbols = [];
    for (let position = 20.3; position < 1000 - count / 2; position += 3.37) {
      const first = Math.floor(position) + 1 - count / 2;
      const row = taps.subarray(Math.floor((position % 1) * GMSK_PHASES) * count).subarray(0, count);
      const k = symbols.length;
      symbols.push((k & 2 ? -1 : 1) * row.reduce((sum, tap, j) => sum + tap * x[2 * (first + j) + (k & 1)], 0));
    }
    const bits = new Uint8Array(400);
    const loops = loopsAt(20.3);
    expect(native.detectGmsk(bits, 0, 400, x, bank, 1e9, loops)).toBe(symbols.length);
    const expected = symbols.slice(1, -2).map((symbol, k) => +(symbol * symbols[k] > 0));
    expect([...bits.subarray(3, symbols.length)]).toEqual(expected);
    expect(loops[AT.fit] / symbols.reduce((sum, symbol) => sum + Math.abs(symbol), 0)).toBeCloseTo(1, 4);
  });

  test("reads nothing outside its arrays", () => {
    const [bits, bank] = [new Uint8Array(8), new Float32Array(24 * GMSK_PHASES)];
    for (const position of [-1, 4.9, 994, 1e300, NaN]) {
      expect(native.detectGmsk(bits, 0, 8, x, bank, NaN, loopsAt(position))).toBe(0);
    }
    expect(() => native.detectGmsk(bits, 0, 9, x, bank, 99, loopsAt(9))).toThrow(RangeError);
    expect(() => native.detectGmsk(bits, 0, 8, x, bank.subarray(2), 99, loopsAt(9))).toThrow(RangeError);
    expect(() => native.detectGmsk(bits, 0, 8, x, bank, 99, new Float64Array(3))).toThrow(RangeError);
  });
});
