/** One turn of a block that has only messages, ticks or timers. */
import { endOf } from "../messages/input.ts";
import type { Timers } from "../messages/timers.ts";
import type { Node } from "./node.ts";

const NEVER = Number.POSITIVE_INFINITY;
const TICKS_A_TURN = 256;
/** How soon to look again at a source that the run's pace holds back. */
export const PACE_MS = 4;

/** True if anything changed. */
export function stepWithoutStreams(node: Node): boolean {
  if (node.messages.timers !== undefined) return stepTimers(node, node.messages.timers);
  return node.ticks ? stepTicks(node) : stepMessages(node);
}

function stepMessages(node: Node): boolean {
  const { messages, loop } = node;
  if (loop?.spent) return node.finish(loop.bound);
  const bound = loop ? loop.bound : NEVER;
  const horizon = Math.min(messages.horizon(), bound);
  const early = messages.deliverAhead(horizon);
  const delivered = messages.deliver(bound - 1, horizon, true);
  if (node.finishing) return node.finish(messages.last);
  // A loop of this one block may have sent itself more meanwhile.
  const reached = Math.min(horizon, messages.next());
  if (reached === NEVER) return node.finish(endOf(messages.queues));
  return node.advance(reached) || early || delivered;
}

function stepTicks(node: Node): boolean {
  const { engine, messages, instance } = node;
  const horizon = messages.horizon();
  const limit = Math.min(engine.endTime, engine.paceTime, node.limit, horizon);
  let ticks = 0;
  node.waiting = undefined;
  for (; ticks < TICKS_A_TURN && node.tickTime < limit; ticks++) {
    const time = node.tickTime;
    if (messages.deliver(time, horizon) && node.finishing) return node.finish(messages.last);
    const next = Math.round(instance.tick?.(time) ?? NEVER);
    if (next === NEVER && !node.finishing && messages.queues.length > 0) {
      engine.warn(node, "its tick returned Infinity, so it hears no more messages. To go on, say `timers: true`.");
    }
    if (next === NEVER || node.finishing) return node.finish(time);
    if (!(next >= time)) throw new RangeError(`tick at ${time} ns asked to be called at ${next} ns.`);
    node.tickTime = next;
    // It waits for the outside world.
    if (node.waiting !== undefined) break;
  }
  const due = Math.min(node.tickTime, engine.endTime);
  const delivered = messages.deliver(due < engine.endTime ? due : due - 1, horizon);
  if (node.finishing) return node.finish(messages.last);
  // Its handlers may emit too, so it hears all that comes before the run's end.
  if (due === engine.endTime && horizon >= due) return node.finish(due);
  if (due >= engine.paceTime) node.waiting = PACE_MS;
  return node.advance(Math.min(due, horizon, messages.next())) || delivered || ticks > 0;
}

function stepTimers(node: Node, timers: Timers): boolean {
  const { engine, messages, loop } = node;
  const { queues } = messages;
  const horizon = messages.horizon();
  let end = loop?.spent ? loop.bound : NEVER;
  if (horizon === NEVER) end = queues.reduce((t, { output, latency }) => Math.max(t, output.endTime + latency), 0);
  const bound = Math.min(
    loop && !loop.spent ? loop.bound : NEVER,
    engine.stopping ? NEVER : engine.paceTime,
    node.limit,
  );
  const until = Math.min(bound - 1, node.closed ? NEVER : end);
  let changed = messages.deliverAhead(Math.min(horizon, bound));
  if (!loop?.spent && messages.deliver(until, horizon, true)) changed = true;
  if (!node.closed && !node.finishing && end < NEVER && (loop?.spent || messages.next() > end)) {
    changed = node.closed = true;
    messages.last = Math.max(messages.last, end);
    if (queues.length > 0) node.instance.ended?.(messages.last);
  }
  if (node.finishing || (node.closed && (engine.stopping || loop?.spent))) return node.finish(messages.last);
  if (node.closed && timers.next === NEVER) return node.finish(timers.beyond > 0 ? engine.endTime : messages.last);
  const next = messages.next();
  node.waiting = next >= engine.paceTime && next < NEVER ? PACE_MS : undefined;
  return node.advance(Math.min(horizon, loop?.bound ?? NEVER, next, node.closed ? NEVER : end)) || changed;
}
