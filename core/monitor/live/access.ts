/** Who may use the monitor. The page can retune a transmitter, so no other site may reach it through a browser. */
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { ValueError } from "../../block/index.ts";

export interface Access {
  /** The address it listens on. */
  readonly host: string;
  readonly token?: string;
}

const SHORTEST_TOKEN = 16;

function isLoopback(name: string): boolean {
  return name === "localhost" || name === "::1" || (isIP(name) === 4 && name.startsWith("127."));
}

/** Beyond loopback there is always a token: the one given, or a random one. */
export function accessFor(host = "127.0.0.1", token?: string): Access {
  if (host === "") throw new ValueError("The monitor's host is empty. Give an address, such as 127.0.0.1.");
  if (token !== undefined && token.length < SHORTEST_TOKEN) {
    throw new ValueError(`The monitor's token must have at least ${SHORTEST_TOKEN} characters.`);
  }
  return { host, token: token ?? (isLoopback(host) ? undefined : randomBytes(18).toString("base64url")) };
}

/** A name that another site controls can be pointed at this machine, so only its own names are answered. */
function isOwnName(header: string, { host }: Access): boolean {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header.toLowerCase()) ?? [];
  const name = bracketed ?? plain ?? "";
  if (isLoopback(name)) return true;
  const own = [host, hostname(), `${hostname()}.local`].map((one) => one.toLowerCase());
  return !isLoopback(host) && (isIP(name) !== 0 || own.includes(name));
}

function sameSecret(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

/** Why a request is refused, or nothing. */
export function refusal(
  { method, headers, url = "" }: Pick<IncomingMessage, "method" | "headers" | "url">,
  access: Access,
): string | undefined {
  const { host = "", origin, "sec-fetch-site": site = "none" } = headers;
  if (!isOwnName(host, access)) return "The monitor answers only under its own address.";
  // Following a link to the page is harmless: the linking site sees nothing of it.
  const followsLink = method === "GET" && headers["sec-fetch-dest"] === "document";
  const foreign = (origin !== undefined && origin !== `http://${host}`) || (site !== "none" && site !== "same-origin");
  if (foreign && !followsLink) return "The monitor answers only its own page.";
  if (method === "POST" && headers["content-type"]?.split(";")[0] !== "application/json") {
    return "The monitor takes only application/json.";
  }
  const given = new URLSearchParams(url.split("?")[1]).get("token") ?? "";
  if (access.token === undefined || sameSecret(given, access.token)) return undefined;
  return "The token is missing or wrong. Open the address that iqflow printed.";
}
