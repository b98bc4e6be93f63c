/** Events as JSON Lines, and as lines for people. */
import { closeSync, openSync, writeFileSync } from "node:fs";
import { messageOf, ValueError } from "../block/index.ts";
import type { RunEvent } from "../runtime/index.ts";
import { formatNumber, printable } from "./table.ts";

/** Typed arrays become lists. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item) {
    return ArrayBuffer.isView(this[key]) ? Array.from(this[key] as Uint8Array) : item;
  });
}

export function formatEvent({ time, probe, ...fields }: RunEvent): string {
  const show = (value: unknown): string =>
    typeof value === "number" ? formatNumber(value) : typeof value === "string" ? value : toJson(value);
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const cells = given.map(([name, value]) => `${name}=${show(value)}`);
  return printable([`${time.toFixed(6)} s`, probe, ...cells].join("  "));
}

/** Writes whole lines, so the file can be read at any moment. */
export class EventFile {
  private readonly descriptor: number;
  private lines: string[] = [];
  /** Why writing stopped, if it did. */
  failure: Error | undefined;

  constructor(
    private readonly path: string,
    private readonly onFailure: () => void,
  ) {
    try {
      this.descriptor = path === "-" ? 1 : openSync(path, "w");
    } catch (error) {
      throw new ValueError(`--events: cannot write ${path}: ${messageOf(error)}`);
    }
  }

  add(event: RunEvent): void {
    if (this.lines.push(`${toJson(event)}\n`) === 1) queueMicrotask(() => this.flush());
  }

  close(): void {
    this.flush();
    if (this.path !== "-") closeSync(this.descriptor);
  }

  private flush(): void {
    const text = this.lines.join("");
    this.lines = [];
    if (text === "" || this.failure) return;
    try {
      if (this.path === "-") process.stdout.write(text);
      else writeFileSync(this.descriptor, text);
    } catch (error) {
      this.failure = new Error(`--events: cannot write ${this.path}: ${messageOf(error)}`);
      this.onFailure();
    }
  }
}
