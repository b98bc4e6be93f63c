/** Serves the monitor's page and answers its requests. */
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { hostname } from "node:os";
import { messageOf, ValueError } from "../../block/index.ts";
import type { Run } from "../../runtime/index.ts";
import { markup } from "../markup.ts";
import { page } from "../page.ts";
import { type Access, accessFor, refusal } from "./access.ts";
import { requestReader } from "./requests.ts";
import { type Change, Session, type SessionOptions } from "./session.ts";

export interface MonitorOptions {
  /** 127.0.0.1 by default. Any address beyond loopback gets a token. */
  readonly host?: string;
  /** 0, the default, takes a free one. */
  readonly port?: number;
  /** What the page's address must carry. Made up if one is needed and none is given. */
  readonly token?: string;
}

const MOST_BYTES = 2 ** 20;
const MOST_CONNECTIONS = 64;
const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

function send(response: ServerResponse, status: number, type: string, body: string): void {
  const bytes = Buffer.from(body);
  response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8`, "Content-Length": bytes.length });
  response.end(bytes);
}

async function bodyOf(request: IncomingMessage): Promise<string> {
  if (!(Number(request.headers["content-length"]) <= MOST_BYTES)) {
    throw new ValueError(`A request must state its length, and have ${MOST_BYTES} bytes at most.`);
  }
  let text = "";
  request.setEncoding("utf8").on("data", (part) => {
    text += part;
  });
  await once(request, "end");
  return text;
}

function listenFailure(error: unknown, host: string, port: number): ValueError {
  const reasons: Record<string, string> = {
    EADDRINUSE: "the port is in use, perhaps by another run. Choose another with --monitor-port; 0 takes a free one.",
    EACCES: "this user may not open that port. Choose one above 1023 with --monitor-port.",
    EADDRNOTAVAIL: "that is not an address of this machine.",
  };
  const reason = reasons[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new ValueError(`The monitor cannot listen on ${host} port ${port}: ${reason}`);
}

export class Monitor {
  /** The page's address, with the token if there is one. */
  url = "";
  private readonly server = createServer((request, response) => void this.answer(request, response));
  private readonly page = page("monitor", "iqflow", markup`<noscript>The monitor needs JavaScript.</noscript>`, {
    live: true,
  });
  private readonly read = requestReader();
  private session: Session | undefined;

  private constructor(private readonly access: Access) {
    this.server.maxConnections = MOST_CONNECTIONS;
    // A browser that has stopped reading gives its connection, and the one answer in it, back.
    this.server.timeout = 30_000;
  }

  /** Listens before there is a run, so a port in use stops the program before it has touched anything. */
  static async open({ host: given, port = 0, token: secret }: MonitorOptions): Promise<Monitor> {
    const monitor = new Monitor(accessFor(given, secret));
    const { host, token } = monitor.access;
    try {
      await once(monitor.server.listen(port, host), "listening");
    } catch (error) {
      throw listenFailure(error, host, port);
    }
    // A program that fails before it has a run must be able to end.
    monitor.server.unref();
    // Running out of descriptors while accepting a connection must not end the graph.
    monitor.server.on("error", () => {});
    const name = host === "0.0.0.0" || host === "::" ? hostname() : isIPv6(host) ? `[${host}]` : host;
    const query = token === undefined ? "" : `?${new URLSearchParams({ token })}`;
    monitor.url = `http://${name}:${(monitor.server.address() as AddressInfo).port}/${query}`;
    return monitor;
  }

  /** The parameters changed from the page, in order. */
  get changes(): readonly Change[] {
    return this.session?.changes ?? [];
  }

  /** Shows a run that has just been made, and paces it. */
  watch(run: Run, options: SessionOptions = {}): void {
    this.session?.close();
    this.session = new Session(run, options);
    this.server.ref();
  }

  /** Lets an open page learn how the run ended, and then stops listening. */
  async close(): Promise<void> {
    await this.session?.farewell();
    this.session?.close();
    this.server.close();
    this.server.closeAllConnections();
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // Requests sent without waiting for the last answer would each hold one in memory.
    if (!response.socket) return void request.socket.destroy();
    const refused = refusal(request, this.access);
    const [path] = (request.url ?? "").split("?");
    if (refused) return send(response, 403, "text/plain", refused);
    if (request.method === "GET" && path === "/") return send(response, 200, "text/html", this.page);
    if (request.method !== "POST" || !path.startsWith("/api/")) return send(response, 404, "text/plain", "Not found.");
    if (!this.session) return send(response, 503, "text/plain", "There is no run yet.");
    try {
      const answer = await this.session.answer(this.read(path.slice("/api/".length), await bodyOf(request)));
      send(response, 200, "application/json", JSON.stringify(answer));
    } catch (error) {
      send(response, 400, "text/plain", messageOf(error));
    }
  }
}
