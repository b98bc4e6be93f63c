import { type BindContext, definePlugin, type Service } from "../../core/graph/index.ts";
import { formatAddress, parseAddress } from "./address.ts";
import { Connections } from "./connections.ts";
import * as kiss from "./kiss.ts";
import * as tcp from "./tcp.ts";
import * as udp from "./udp.ts";

export { ADDRESS, type Address, formatAddress, parseAddress } from "./address.ts";
export { dial } from "./connections.ts";
export { SampleFeed } from "./feed.ts";

/** Gives the TCP blocks their connections. With a service, they stay on one thread. */
function bind({ blocks }: BindContext): Service | undefined {
  const shared = new Map<string, Connections>();
  for (const block of blocks.filter(
    ({ definition, faulty }) => !faulty && (definition === tcp.source || definition === tcp.sink),
  )) {
    const { address, listen } = block.params as { address: string; listen: boolean };
    try {
      const parsed = parseAddress(address);
      const key = `${listen} ${formatAddress(parsed)}`;
      shared.set(key, shared.get(key) ?? new Connections(parsed, listen));
      block.binding = shared.get(key);
    } catch {
      // Its plan reports a wrong address, with the place.
    }
  }
  const clocked = blocks.some(({ definition, params }) => definition === udp.source && !params.packets);
  return shared.size > 0 || clocked ? { clocked, open: async () => {} } : undefined;
}

export default definePlugin({
  name: "network",
  blocks: [udp.source, udp.sink, tcp.source, tcp.sink, kiss.encoder, kiss.decoder],
  bind,
});
