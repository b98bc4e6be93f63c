import { spawnSync } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Linux's and macOS's. */
export const PIPE_BYTES = 2 ** 16;

/** A real pipe that never blocks. Node would give a child a socket, which hides a second or more of sound. */
export class Pipe {
  /** For the child. Close it once the child has it. */
  readonly readEnd: number;
  private readonly writeEnd: number;

  constructor() {
    const folder = mkdtempSync(join(tmpdir(), "iqflow-sound-"));
    try {
      const path = join(folder, "pipe");
      if (spawnSync("mkfifo", [path]).status !== 0) throw new Error(`cannot make a pipe in ${tmpdir()}.`);
      // Each end can be opened only while the other is, but for a reader that does not block.
      const first = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
      this.writeEnd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
      this.readEnd = openSync(path, constants.O_RDONLY);
      closeSync(first);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Says how many bytes it took: none if it is full, or if its reader has gone. */
  write(bytes: Uint8Array): number {
    try {
      return writeSync(this.writeEnd, bytes);
    } catch (error) {
      if (["EAGAIN", "EPIPE"].includes((error as NodeJS.ErrnoException).code ?? "")) return 0;
      throw error;
    }
  }

  close(): void {
    closeSync(this.writeEnd);
  }
}
