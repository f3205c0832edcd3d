// The glue trusts its arguments' types, and callers in plain JavaScript cannot be held to them.

import { invalid } from "./error.js";

/** A file's text, or its bytes in any encoding that vaultmd reads. */
export type Content = string | Uint8Array | ArrayBuffer;

export function bytesOf(content: Content): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  // `instanceof` fails on a buffer from another window.
  if (Object.prototype.toString.call(content) === "[object ArrayBuffer]") return new Uint8Array(content);
  throw invalid("a file's content must be a string, a Uint8Array or an ArrayBuffer");
}

export function checkedText(value: string, what: string): string {
  if (typeof value !== "string") throw invalid(`${what} must be a string`);
  return value;
}

export function jsonOf(value: unknown): string {
  try {
    return JSON.stringify(value) ?? "null";
  } catch (error) {
    throw invalid(`an argument cannot be written as JSON: ${String(error)}`);
  }
}
