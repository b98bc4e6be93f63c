import { Aligner, MATCH_ERRORS, RUN } from "./alignment.ts";

/** A new alignment must spare this many errors in a run, so that noise alone never moves it. */
const SLIP_MARGIN = 32;

/** Counts the errors of received bits, a run at a time, and follows their delay. */
export class ErrorCounter {
  bits = 0;
  errors = 0;
  slips = 0;
  /** Received bit n is sent bit n − delay. */
  delay = 0;
  inverted = false;
  aligned = false;
  private readonly aligner: Aligner;

  constructor(reach: number, eitherPolarity: boolean) {
    this.aligner = new Aligner(reach, eitherPolarity);
  }

  /** Takes `length` bits from received[at]. At the present delay they begin at sent[near]; sent[lowest] is the oldest to use. */
  add(received: Uint8Array, at: number, length: number, sent: Uint8Array, near: number, lowest: number): void {
    let [bits, errors] = [0, 0];
    const flip = this.inverted ? 1 : 0;
    for (let j = Math.max(lowest - near, 0); j < Math.min(length, sent.length - near); j++, bits++) {
      errors += (received[at + j] ^ sent[near + j] ^ flip) & 1;
    }
    const doubtful = length === RUN && (!this.aligned || errors > MATCH_ERRORS);
    const match = doubtful ? this.aligner.find(received, at, sent, near, lowest) : undefined;
    if (match && (!this.aligned || match.errors <= errors - SLIP_MARGIN)) {
      if (this.aligned) this.slips++;
      // What came before the first alignment is the receiver settling.
      else this.bits = this.errors = 0;
      this.aligned = true;
      this.delay += near - match.start;
      this.inverted = match.inverted;
      [bits, errors] = [RUN, match.errors];
    }
    this.bits += bits;
    this.errors += errors;
  }
}
