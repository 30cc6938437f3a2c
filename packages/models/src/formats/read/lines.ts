// Files of any size as lines of text, with no more than a chunk in memory.
import { InputError, type Place, type Source } from "../../ir/source.js";
import { refuseForeignFormat } from "./foreign.js";

/** A file that is read in chunks. */
export interface ByteSource {
  readonly name: string;
  /** Each call starts at the beginning. A chunk needs to stay valid only until the next. */
  chunks(): Iterable<Uint8Array>;
}

export type Input = Source | ByteSource;

const CHUNK_LENGTH = 2 ** 16;
/** A row of a dense matrix of a million states is shorter. */
const LONGEST_LINE = 2 ** 25;
const FIRST_NON_ASCII = 0x80;

/** The lines of a file, without their ends and in batches, since a step of a generator costs more than a short line. */
export function* lineBatches(input: Input): Generator<string[]> {
  let [rest, count, afterReturn] = ["", 0, false];
  for (const chunk of "text" in input ? slices(input.text) : decoded(input)) {
    if (chunk === "") continue;
    const text: string = afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk;
    afterReturn = text.endsWith("\r");
    const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    count += lines.length;
    if (rest.length > LONGEST_LINE) {
      throw new InputError(`this line has more than ${LONGEST_LINE} characters`, placeIn(input, count + 1, rest, 0, 1));
    }
    yield lines;
  }
  if (rest !== "") yield [rest];
}

/** A stretch of one line, counted from 1, whose text is given. */
export function placeIn({ name }: Input, line: number, text: string, start = 0, end = text.length): Place {
  return { source: { name, text, firstLine: line }, start, end };
}

/** For an error that shows only after its line has gone by. It reads the file again. */
export function placeOfLine(input: Input, line: number): Place {
  let before = 0;
  for (const lines of lineBatches(input)) {
    if (before + lines.length >= line) return placeIn(input, line, lines[line - before - 1]);
    before += lines.length;
  }
  return placeIn(input, line, "");
}

function* slices(text: string): Generator<string> {
  for (let at = text[0] === "\ufeff" ? 1 : 0; at < text.length; at += CHUNK_LENGTH)
    yield text.slice(at, at + CHUNK_LENGTH);
}

/** UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1: as `decodeSource` does for a whole file. */
function* decoded(source: ByteSource): Generator<string> {
  let utf16: InstanceType<typeof TextDecoder> | undefined;
  let isFirst = true;
  for (const bytes of wholeCharacters(source.chunks())) {
    if (isFirst) {
      refuseForeignFormat(source.name, bytes);
      const [first, second] = bytes;
      if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) utf16 = new TextDecoder("utf-16le");
      if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) utf16 = new TextDecoder("utf-16be");
      isFirst = false;
    }
    yield utf16 ? utf16.decode(bytes, { stream: true }) : decodeBytewise(bytes);
  }
}

function decodeBytewise(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

/** Chunks of one length, whatever the source gives. Where it can, each ends in an ASCII byte, and so splits no character. */
function* wholeCharacters(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_LENGTH);
  let length = 0;
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      const part = chunk.subarray(at, at + CHUNK_LENGTH - length);
      buffer.set(part, length);
      at += part.length;
      length += part.length;
      if (length < CHUNK_LENGTH) continue;
      const end = buffer.findLastIndex((byte) => byte < FIRST_NON_ASCII) + 1 || length;
      yield buffer.subarray(0, end);
      buffer.copyWithin(0, end);
      length -= end;
    }
  }
  if (length > 0) yield buffer.subarray(0, length);
}
