/** Working space for a block. It allocates only when the length changes. */
export class Scratch {
  private store = new Float32Array(0);
  private view = this.store;

  /** An array of this length, holding anything. */
  take(length: number): Float32Array {
    if (length > this.store.length) this.store = new Float32Array(2 * length);
    if (length !== this.view.length) this.view = this.store.subarray(0, length);
    return this.view;
  }
}
