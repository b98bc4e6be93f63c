/** What the source and the sink share: the optional package, their parameters, and the way a socket is attached. */
import type { Socket } from "zeromq";
import {
  boolean,
  integer,
  messageOf,
  type StreamType,
  string,
  ValueError,
  type Values,
} from "../../core/block/index.ts";
import { Codec, type Datatype, datatypeOfFormat, STREAM_FORMAT } from "../file/index.ts";

export type Zeromq = typeof import("zeromq");

/** Messages held between a socket and the scheduler. */
export const HELD = 64;
/** Numbers in a message that we send, at most. */
const BLOCK = 2 ** 16;

export const SOCKET_PARAMS = {
  address: string({ description: "Such as `tcp://127.0.0.1:5555` or `ipc:///tmp/iq`." }),
  tags: boolean({ default: false, description: "Messages carry tags. Both ends must agree, as with `pass_tags`." }),
  topic: string({ default: "", description: "Pub/sub: a first part of each message, GNU Radio's `key`." }),
  format: STREAM_FORMAT,
  queue: integer({ default: 256, minimum: 1, maximum: 1e5, description: "Messages that may wait (high-water mark)." }),
};

export type SocketOptions = Omit<Values<typeof SOCKET_PARAMS>, "tags" | "format"> & {
  readonly socket: string;
  readonly bind: boolean;
};
export type StreamOptions = SocketOptions & Values<typeof SOCKET_PARAMS>;

export async function loadZeromq(): Promise<Zeromq> {
  try {
    return await import("zeromq");
  } catch (error) {
    const missing = /MODULE_NOT_FOUND/.test(String((error as NodeJS.ErrnoException).code));
    const reason = missing ? "is not installed" : `does not load (${messageOf(error).split("\n")[0]})`;
    throw new Error(`The zmq blocks need the optional package zeromq, which ${reason}. Run "npm install zeromq".`);
  }
}

export function checkOptions({ address, topic, socket }: SocketOptions): void {
  const port = /^tcp:\/\/\S+:(\d+)$/.exec(address)?.[1];
  if (!/^(ipc|inproc):\/\/./.test(address) && !(Number(port) >= 1 && Number(port) <= 65535)) {
    throw new ValueError(`"${address}" is not like tcp://127.0.0.1:5555 or ipc:///tmp/iq.`, "address");
  }
  if (topic && socket !== "pub" && socket !== "sub") throw new ValueError("only pub/sub has topics.", "topic");
}

export function wireOf({ format }: StreamOptions, type: StreamType): { datatype: Datatype; codec: Codec } {
  const datatype = datatypeOfFormat(format, type);
  return { datatype, codec: new Codec(datatype, 1, BLOCK) };
}

export async function attach(socket: Socket, { address, bind }: SocketOptions): Promise<void> {
  try {
    // ZeroMQ binds to addresses and interfaces, but not to names.
    if (bind) await socket.bind(address.replace("//localhost:", "//127.0.0.1:"));
    else socket.connect(address);
  } catch (error) {
    socket.close();
    throw new Error(`cannot ${bind ? "bind" : "connect"} to ${address}: ${messageOf(error)}.`);
  }
}
