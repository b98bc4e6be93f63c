import { string, ValueError } from "../../core/block/index.ts";

export const ADDRESS = string({
  description: "A port on this machine's loopback, or `host:port`. To listen to other machines, give `0.0.0.0:port`.",
});

export interface Address {
  readonly host: string;
  readonly port: number;
}

export function parseAddress(text: string): Address {
  const [, inBrackets, named, digits] = /^(?:(?:\[([\w:.%]+)\]|([\w.-]*)):)?(\d{1,5})$/.exec(text) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65535))
    throw new ValueError(`"${text}" is not like 7355, 127.0.0.1:7355 or [::1]:7355.`, "address");
  return { host: inBrackets ?? (!named || named === "localhost" ? "127.0.0.1" : named), port };
}

export const formatAddress = ({ host, port }: Address): string => `${host.includes(":") ? `[${host}]` : host}:${port}`;

const REASONS: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use",
  EACCES: "this user may not open that port",
  EADDRNOTAVAIL: "that is not an address of this machine",
  ECONNREFUSED: "nothing listens there",
  ECONNRESET: "the other end hung up",
  EPIPE: "the other end hung up",
  ENOTFOUND: "there is no host of that name",
};

/** Such as "cannot listen on 127.0.0.1:80: this user may not open that port." */
export function socketError(doing: string, address: Address, error: Error): Error {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? error.message;
  return new Error(`cannot ${doing} ${formatAddress(address)}: ${reason}.`);
}
