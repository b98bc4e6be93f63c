import { once } from "node:events";
import { connect, createServer, type Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { type Address, socketError } from "./address.ts";

const MOST_CLIENTS = 64;
/** A client tries for this long, so that both ends can be started together. */
const PATIENCE_MS = 5000;

/** Connects as soon as something listens. It gives up early, and gives nothing, once `wanted` is false. */
export async function dial(address: Address, wanted: () => boolean): Promise<Socket | undefined> {
  for (const deadline = performance.now() + PATIENCE_MS; wanted(); await sleep(50)) {
    const socket = connect({ ...address, noDelay: true });
    try {
      await once(socket, "connect", { signal: AbortSignal.timeout(PATIENCE_MS) });
      return socket;
    } catch (error) {
      socket.destroy();
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ECONNREFUSED" && performance.now() < deadline) continue;
      throw socketError(
        "connect to",
        address,
        code === "ABORT_ERR" ? new Error("it does not answer") : (error as Error),
      );
    }
  }
  return undefined;
}

export interface User {
  /** It takes the socket's data. Without such a user, what comes is dropped. */
  readonly reads?: boolean;
  joined(socket: Socket): void;
  failed(error: Error): void;
}

/** The TCP connections at one address, as a server or a client. A source and a sink of one graph share them. */
export class Connections {
  readonly sockets = new Set<Socket>();
  private readonly users = new Set<User>();
  private server: Server | undefined;

  constructor(
    readonly address: Address,
    private readonly listens: boolean,
  ) {}

  /** A client connects in the background. */
  async join(user: User): Promise<void> {
    this.users.add(user);
    for (const socket of this.sockets) user.joined(socket);
    if (this.users.size > 1) return;
    const fail = (error: Error): void => {
      for (const each of this.users) each.failed(error);
    };
    if (!this.listens)
      return void dial(this.address, () => this.users.size > 0).then((socket) => socket && this.accept(socket), fail);
    this.server = createServer({ noDelay: true }, (socket) => this.accept(socket));
    this.server.maxConnections = MOST_CLIENTS;
    await once(this.server.listen(this.address), "listening").catch((error) => {
      throw socketError("listen on", this.address, error);
    });
    this.server.on("error", () => {});
  }

  leave(user: User): void {
    if (!this.users.delete(user) || this.users.size > 0) return;
    this.server?.close();
    // A socket that is closed with something unread is reset, which can lose the last that was sent.
    for (const socket of this.sockets) {
      socket.removeAllListeners("data").resume().end().unref();
      setTimeout(() => socket.destroy(), 1000).unref();
    }
  }

  private accept(socket: Socket): void {
    if (this.users.size === 0) return void socket.destroy();
    this.sockets.add(socket);
    socket.on("error", () => {}).on("close", () => this.sockets.delete(socket));
    for (const user of this.users) user.joined(socket);
    if (![...this.users].some(({ reads }) => reads)) socket.resume();
  }
}
