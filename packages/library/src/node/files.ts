// Reading the user's files, packed or not, and writing ours.
import { closeSync, existsSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { getSystemErrorMap } from "node:util";
import {
  companionsOf,
  decodeSource,
  InputError,
  isChainFile,
  isJani,
  refuseForeignFormat,
  type Source,
} from "@sojourn/models";
import { formatBytes } from "@sojourn/solvers";
import type { ModelFile } from "../jobs/job.js";

const CHUNK_BYTES = 2 ** 16;
const GZIP_MAGIC = 0x1f8b;
/** Half of the longest string that Node can hold. */
const MOST_TEXT_BYTES = 2 ** 28;

/** Turns the system's refusal into a message about the path, and leaves any other error as it is. */
export function diskError(verb: "read" | "write", path: string, error: unknown): unknown {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  return new InputError(`cannot ${verb} ${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
}

export function onDisk<Value>(verb: "read" | "write", path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw diskError(verb, path, error);
  }
}

function* storedChunks(path: string): Generator<Buffer> {
  const file = onDisk("read", path, () => openSync(path, "r"));
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = onDisk("read", path, () => readSync(file, chunk));
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** Node's own zlib streams only asynchronously, and the engine is synchronous. */
function* unpacked(path: string, first: Buffer, rest: Iterable<Buffer>): Generator<Buffer> {
  const { Gunzip }: typeof import("minizlib") = createRequire(import.meta.filename)("minizlib");
  const gunzip = new Gunzip({});
  const pieces: Buffer[] = [];
  let fault: Error | undefined;
  gunzip.on("data", (piece) => pieces.push(piece));
  gunzip.on("error", (error) => {
    fault = error as Error;
  });
  const unpack = (chunk?: Buffer) => {
    if (chunk) gunzip.write(chunk);
    else gunzip.end();
    if (fault) throw new InputError(`cannot read ${path}: its gzip data are damaged (${fault.message})`);
    return pieces.splice(0);
  };
  try {
    yield* unpack(first);
    for (const chunk of rest) yield* unpack(chunk);
    yield* unpack();
  } finally {
    gunzip.close();
  }
}

/** The content of a file. Gzip is told by the first bytes, whatever the name. */
export function* chunksOf(path: string): Generator<Uint8Array> {
  const chunks = storedChunks(path);
  for (const chunk of chunks) {
    if (chunk.length > 1 && chunk.readUInt16BE() === GZIP_MAGIC) return yield* unpacked(path, chunk, chunks);
    yield chunk;
    return yield* chunks;
  }
}

function readWhole(path: string): Buffer {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for (const chunk of chunksOf(path)) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes > MOST_TEXT_BYTES) {
      throw new InputError(`cannot read ${path}: a file that is read whole may have ${formatBytes(MOST_TEXT_BYTES)}`);
    }
  }
  return Buffer.concat(chunks);
}

export function readSource(path: string): Source {
  return decodeSource(path, readWhole(path));
}

/** A chain's files stay on the disk, unless they have to travel or can be read only once, as a pipe. */
export function readModel(path: string, mustTravel: boolean): ModelFile[] {
  return [path, ...companionsOf(path, existsSync)].map((name) => {
    if (isChainFile(path) && !mustTravel && onDisk("read", name, () => statSync(name)).isFile()) return { name };
    const bytes = readWhole(name);
    const source = decodeSource(name, bytes);
    if (!isJani(source)) refuseForeignFormat(name, bytes);
    return source;
  });
}

/** Lines are written in batches of about this many characters. */
const BATCH_LENGTH = 2 ** 16;

export function writeLines(path: string, lines: Iterable<string>): void {
  onDisk("write", basename(path), () => {
    const file = openSync(path, "w");
    try {
      let batch = "";
      for (const line of lines) {
        batch += `${line}\n`;
        if (batch.length < BATCH_LENGTH) continue;
        writeFileSync(file, batch);
        batch = "";
      }
      writeFileSync(file, batch);
    } finally {
      closeSync(file);
    }
  });
}
