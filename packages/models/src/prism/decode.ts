import type { Source } from "../ir/source.js";

/** Reads a file as an editor saved it: UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1. */
export function decodeSource(name: string, bytes: Uint8Array): Source {
  return { name, text: decode(bytes).replace(/\r\n?/g, "\n") };
}

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows in the zero byte of the first character, which the language keeps to ASCII.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return utf16(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return utf16(bytes.map((_, index) => bytes[index ^ 1]));
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const marked = first === 0xef && second === 0xbb;
    return new TextDecoder("latin1").decode(bytes.subarray(marked ? 3 : 0));
  }
}

const utf16 = (littleEndian: Uint8Array): string => new TextDecoder("utf-16le").decode(littleEndian);
