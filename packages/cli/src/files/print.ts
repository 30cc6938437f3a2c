// Standard output, where a write that falls short is an error.
import { fstatSync, writeFileSync } from "node:fs";
import { diskError } from "@sojourn/library";

export const STANDARD_OUTPUT = 1;
/** Small pieces are joined up to about this many characters. */
const BATCH_LENGTH = 2 ** 16;

/** A reader such as `head` may leave before we have finished. */
const READER_LEFT = ["EPIPE", "ERR_STREAM_DESTROYED"];

export async function write(data: string | Uint8Array): Promise<void> {
  try {
    // Node gives a file one write and ignores how much of it was taken; `writeFileSync` goes on to the end.
    if (fstatSync(STANDARD_OUTPUT).isFile()) writeFileSync(STANDARD_OUTPUT, data);
    else await new Promise((done, fail) => process.stdout.write(data, (error) => (error ? fail(error) : done(null))));
  } catch (error) {
    if (!READER_LEFT.includes((error as NodeJS.ErrnoException).code ?? ""))
      throw diskError("write", "the results", error);
  }
}

export async function print(pieces: Iterable<string>): Promise<void> {
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    await write(batch);
    batch = "";
  }
  if (batch !== "") await write(batch);
}
