import { ValueError } from "../../../core/block/index.ts";
import { type Kernels, kernels } from "../../../native/index.ts";
import { Field, ORDER } from "./field.ts";

/** The generator's roots are α^(root_step·(first_root + i)), for each i below `parity`. */
export interface Definition {
  readonly parity: number;
  readonly polynomial: number;
  readonly first_root: number;
  readonly root_step: number;
  readonly dual_basis: boolean;
}

/** A systematic Reed-Solomon code on bytes. A word of fewer than 255 is shortened: the missing first bytes are zeros. */
export class Codec {
  private readonly field: Field;
  private loaded: Kernels | undefined;
  private readonly multiples: Uint8Array;
  private readonly bases: { readonly to: Uint8Array; readonly from: Uint8Array } | undefined;
  private readonly word = new Uint8Array(ORDER);
  private readonly values = new Uint8Array(ORDER);
  /** Working space: each has a term more than there are parity bytes, the lowest power first. */
  private readonly polynomials: Uint8Array[];

  constructor(private readonly code: Definition) {
    const { parity, polynomial, root_step } = code;
    if ([3, 5, 17].some((factor) => root_step % factor === 0)) {
      throw new ValueError('"root_step" must have no factor in common with 255.', "code");
    }
    const field = new Field(polynomial);
    this.field = field;
    let generator = [1];
    for (let i = 0; i < parity; i++) {
      const before = generator;
      generator = [...before, 0].map((term, j) => term ^ field.times(before[j - 1] ?? 0, field.power[this.rootOf(i)]));
    }
    const row = 8 * Math.ceil(parity / 8);
    this.multiples = Uint8Array.from({ length: 256 * row }, (_, i) =>
      field.times(Math.floor(i / row), generator[1 + (i % row)] ?? 0),
    );
    const to = code.dual_basis ? field.dualBasis() : undefined;
    if (to && new Set(to).size < 256) throw new ValueError("this field has no such dual basis.", "code");
    this.bases = to && { to, from: to.map((_, dual) => to.indexOf(dual)) };
    this.polynomials = Array.from({ length: 5 }, () => new Uint8Array(parity + 1));
  }

  /** Fills the parity bytes at the end of the word whose bytes are every `stride`th of `block` from `first` on. */
  encode(block: Uint8Array, first: number, stride: number): void {
    const word = this.gather(block, first, stride);
    const data = word.length - this.code.parity;
    this.native.divideBytes(word.subarray(data), word.subarray(0, data), this.multiples);
    for (let i = data; i < word.length; i++) block[first + i * stride] = this.bases ? this.bases.to[word[i]] : word[i];
  }

  /** Mends such a word in place. Gives the number of wrong bytes, or −1 if there were too many, and it is left alone. */
  correct(block: Uint8Array, first: number, stride: number): number {
    const { field, bases } = this;
    const { parity, first_root, root_step } = this.code;
    const word = this.gather(block, first, stride);
    const [syndromes, locator, evaluator, rest] = this.polynomials;
    const data = word.length - parity;
    this.native.divideBytes(rest.subarray(0, parity), word.subarray(0, data), this.multiples);
    let wrong = 0;
    for (let i = 0; i < parity; i++) {
      evaluator[i] = rest[parity - 1 - i] ^ word[word.length - 1 - i];
      wrong |= evaluator[i];
    }
    if (wrong === 0) return 0;
    this.native.evaluateBytes(syndromes, evaluator, field.power, field.log, parity, this.rootOf(0), root_step);
    const errors = this.locate();
    if (2 * errors > parity) return -1;
    // The locator is zero at the inverse of each error's place, counted from the word's end.
    const inverseOf = (place: number): number => (ORDER - ((place * root_step) % ORDER)) % ORDER;
    const places: number[] = [];
    const values = this.values.subarray(0, word.length);
    this.native.evaluateBytes(values, locator, field.power, field.log, errors + 1, 0, inverseOf(1));
    for (let place = values.indexOf(0); place >= 0; place = values.indexOf(0, place + 1)) places.push(place);
    if (places.length < errors) return -1;
    // Forney's formula.
    for (let i = 0; i < errors; i++) {
      evaluator[i] = 0;
      for (let j = 0; j <= i; j++) evaluator[i] ^= field.times(locator[j], syndromes[i - j]);
      rest[i] = i % 2 === 0 ? locator[i + 1] : 0;
    }
    for (const place of places) {
      const x = inverseOf(place);
      const ratio = field.over(field.evaluate(evaluator, errors, x), field.evaluate(rest, errors, x));
      const i = word.length - 1 - place;
      const byte = word[i] ^ field.times(ratio, field.power[(x * (first_root + ORDER - 1)) % ORDER]);
      block[first + i * stride] = bases ? bases.to[byte] : byte;
    }
    return errors;
  }

  /** Not before it is needed, since checking a graph makes a codec too. */
  private get native(): Kernels {
    this.loaded ??= kernels();
    return this.loaded;
  }

  private rootOf(i: number): number {
    return (this.code.root_step * (this.code.first_root + i)) % ORDER;
  }

  private gather(block: Uint8Array, first: number, stride: number): Uint8Array {
    const word = this.word.subarray(0, Math.ceil((block.length - first) / stride));
    if (stride === 1) word.set(block);
    else for (let i = 0; i < word.length; i++) word[i] = block[first + i * stride];
    if (this.bases) this.native.lookUp(word, word, this.bases.from);
    return word;
  }

  /** Berlekamp and Massey's search for the shortest register that gives the syndromes. Gives its length. */
  private locate(): number {
    const { field } = this;
    const [syndromes, locator, , older, copy] = this.polynomials;
    locator.fill(0)[0] = older.fill(0)[0] = 1;
    let [length, shift, lastMiss] = [0, 1, 1];
    for (let n = 0; n < this.code.parity; n++, shift++) {
      let miss = 0;
      for (let i = 0; i <= length; i++) miss ^= field.times(locator[i], syndromes[n - i]);
      if (miss === 0) continue;
      copy.set(locator);
      const factor = field.over(miss, lastMiss);
      for (let i = shift; i <= n + 1; i++) locator[i] ^= field.times(factor, older[i - shift]);
      if (2 * length > n) continue;
      older.set(copy);
      [length, shift, lastMiss] = [n + 1 - length, 0, miss];
    }
    return length;
  }
}
