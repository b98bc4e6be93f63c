import { type BindContext, definePlugin, placeOf, type Service } from "../../core/graph/index.ts";
import sink from "./sink.ts";

import { type Microphone, source } from "./source.ts";

/** A sound card sets the run's pace, and the page's microphone comes through the service. */
function bind({ blocks, problems }: BindContext): Service | undefined {
  const own = blocks.filter(
    ({ definition, params }) => definition === source || (definition === sink && params.system !== "page"),
  );
  if (own.length === 0) return undefined;
  const [block, second] = own.filter(({ params }) => params.system === "page");
  if (second)
    problems.add(
      placeOf(second, "system"),
      `${second.name}.system: the page has one microphone, which ${block.name} takes.`,
    );
  const microphone: Microphone | undefined = block && { rate: block.params.rate as number, take() {} };
  // A block with a binding stays on the main thread, with the programs that it starts.
  for (const each of own) each.binding = each === block ? microphone : {};
  return { clocked: true, microphone, open: async () => {} };
}

export default definePlugin({ name: "audio", blocks: [sink, source], bind });
