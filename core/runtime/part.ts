import type { Engine } from "./engine.ts";

export type Order = Exclude<keyof Engine, "nodes" | "build">;

/** An engine as the run commands it: on this thread it answers at once, on another later. */
export type Part = {
  [K in Order]: (...args: Parameters<Engine[K]>) => ReturnType<Engine[K]> | Promise<Awaited<ReturnType<Engine[K]>>>;
};
