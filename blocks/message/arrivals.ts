/** Messages from outside the run, which get the time at which they come. */
import { type BlockContext, type Message, type MessageOutput, type Time, toTime } from "../../core/block/index.ts";

/** The stream time moves on in steps of this. */
const STEP_MS = 5;

export interface Outside {
  /** The next message, if one has come. */
  next(): Message | undefined;
  /** No more will come. */
  over(): boolean;
}

/** The `tick` of a source whose time is the wall clock's, from the start of the run. */
export function tickOf(
  outside: Outside,
  out: MessageOutput,
  { wait }: Pick<BlockContext, "wait">,
): (time: Time) => Time {
  let began: number | undefined;
  return (time) => {
    began ??= performance.now();
    const now = toTime((STEP_MS * Math.floor((performance.now() - began) / STEP_MS)) / 1000);
    const value = outside.next();
    if (value) out.emit(value, time);
    else if (outside.over()) return Number.POSITIVE_INFINITY;
    else if (now <= time) wait(STEP_MS);
    return Math.max(now, time);
  };
}
