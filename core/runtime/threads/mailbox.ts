/** One direction between two threads: a row of numbers in shared memory, of which only the latest matters. */

const [LOCK, LETTERS] = [0, 1];
const HEADER_BYTES = 8;

export class Mailbox {
  /** This side's copy of the row. */
  readonly row: Float64Array;
  /** How many rows this side has posted, or the number of the last it took. */
  letters = 0;
  private readonly header: Int32Array;
  private readonly shared: Float64Array;

  static memoryFor(numbers: number): SharedArrayBuffer {
    return new SharedArrayBuffer(HEADER_BYTES + 8 * numbers);
  }

  constructor(memory: SharedArrayBuffer) {
    this.header = new Int32Array(memory, 0, 2);
    this.shared = new Float64Array(memory, HEADER_BYTES);
    this.row = new Float64Array(this.shared.length);
  }

  get unread(): boolean {
    return Atomics.load(this.header, LETTERS) !== this.letters;
  }

  /** False if the other side is reading; no side ever waits for the other. */
  post(): boolean {
    if (Atomics.compareExchange(this.header, LOCK, 0, 1) !== 0) return false;
    this.shared.set(this.row);
    this.letters = Atomics.store(this.header, LETTERS, (this.letters + 1) | 0);
    Atomics.store(this.header, LOCK, 0);
    return true;
  }

  /** False if the other side is writing. */
  take(): boolean {
    if (Atomics.compareExchange(this.header, LOCK, 0, 1) !== 0) return false;
    this.row.set(this.shared);
    this.letters = Atomics.load(this.header, LETTERS);
    Atomics.store(this.header, LOCK, 0);
    return true;
  }
}
