/**
 * Bytes in a message. They go by any of three names: `payload` and `bytes` hold a Uint8Array, a list or text, and `hex`
 * holds two digits a byte. An input that needs one name takes all three: the field is renamed as it is delivered.
 */
import { type Fields, requiredOf } from "./params.ts";
import type { Message } from "./ports.ts";

export const BYTE_FIELDS: readonly string[] = ["payload", "bytes", "hex"];

/** The value of a field as bytes. Flowgraphs can write only lists and text, so those count too. */
export function toBytes(value: unknown, field: string): Uint8Array {
  if (value === undefined)
    throw new TypeError('the message has no bytes. Give it a field "payload", "bytes" or "hex".');
  if (field === "hex") {
    const bytes = Buffer.from(typeof value === "string" ? value : "", "hex");
    if (typeof value === "string" && 2 * bytes.length === value.length) return new Uint8Array(bytes);
    throw new TypeError(
      'a message\'s "hex" must be text with two hexadecimal digits a byte. In YAML, put it in quotes.',
    );
  }
  if (value instanceof Uint8Array) return value;
  if (typeof value === "string") return new TextEncoder().encode(value);
  if (Array.isArray(value) && value.every((byte) => byte === (byte & 255))) return Uint8Array.from(value);
  throw new TypeError(`"${field}" must be a Uint8Array, a list of whole numbers from 0 to 255, or text.`);
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
}

/** Whether an output with these fields sends bytes. A number called `bytes` is a count. */
export function offersBytes(fields: Fields): boolean {
  return BYTE_FIELDS.some((name) => name in fields && [undefined, "string", "array"].includes(fields[name].type));
}

/** The name under which an input with these fields needs bytes, if it needs them under just one. */
export function neededBytes(fields: Fields): string | undefined {
  const [name, ...others] = requiredOf(fields).filter((field) => BYTE_FIELDS.includes(field));
  if (name === undefined || others.length > 0) return undefined;
  const { type, anyOf } = fields[name];
  return !anyOf && (type === undefined || (name === "hex" && type === "string")) ? name : undefined;
}

/** The message with its bytes under `name`. One that has that field already, or has no bytes, is given back as it is. */
export function withBytesAs(name: string, message: Message): Message {
  if (message[name] !== undefined) return message;
  const found = BYTE_FIELDS.find((field) => message[field] !== undefined && typeof message[field] !== "number");
  if (found === undefined) return message;
  const { [found]: value, ...others } = message;
  const bytes = toBytes(value, found);
  return { ...others, [name]: name === "hex" ? toHex(bytes) : bytes };
}
