import { InputError } from "@sojourn/models";
import { formatBytes } from "@sojourn/solvers";

export const tooLarge = (most: number) => new InputError(`holds more than ${formatBytes(most)}`);

/** It stops at `most` bytes, as a few bytes can stand for very many. The message of its `InputError` completes "it". */
export async function expand(packed: Blob, format: CompressionFormat, most: number): Promise<Uint8Array> {
  const reader = packed.stream().pipeThrough(new DecompressionStream(format)).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let length = 0; length <= most; ) {
    const { value } = await reader.read().catch(() => Promise.reject(new InputError("is damaged or cut short")));
    if (!value) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    length += value.length;
  }
  await reader.cancel();
  throw tooLarge(most);
}
