import { OutOfReachError } from "@sojourn/bdd";

type Numbers = Float64Array | Uint32Array | Uint8Array;

/** Without a limit, the solvers could not hold a larger chain either. */
const MOST_BYTES = 2 ** 32;
const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

/** Makes the large arrays of a listed chain, and holds their sum to the limit on memory. */
export class MemoryAccount {
  private used = 0;
  private readonly limit: number;

  /** `subject` is what is being read, for the message. */
  constructor(
    private readonly subject: string,
    maxMemory = MOST_BYTES,
  ) {
    this.limit = Math.min(maxMemory, MOST_BYTES);
  }

  get available(): number {
    return this.limit - this.used;
  }

  /** Refuses at once what is known not to fit. */
  require(bytes: number): void {
    const need = this.used + bytes;
    if (need <= this.limit) return;
    throw new OutOfReachError(
      `Reading ${this.subject} needs at least ${mebibytes(need)} of memory, and may take ${mebibytes(this.limit)}.`,
      { reason: need <= MOST_BYTES ? "memory-limit" : "memory" },
    );
  }

  allocate<Made extends Numbers>(
    Kind: { new (length: number): Made; BYTES_PER_ELEMENT: number },
    length: number,
  ): Made {
    this.require(Kind.BYTES_PER_ELEMENT * length);
    try {
      const made = new Kind(length);
      this.used += made.byteLength;
      return made;
    } catch (cause) {
      const need = mebibytes(this.used + Kind.BYTES_PER_ELEMENT * length);
      throw new OutOfReachError(`Reading ${this.subject} needs at least ${need} of memory, which the system refuses.`, {
        reason: "memory",
        cause,
      });
    }
  }

  /** A copy with another length, in place of the array. */
  resize<Made extends Numbers>(array: Made, length: number): Made {
    const resized = this.allocate(array.constructor as Float64ArrayConstructor, length);
    resized.set(array.subarray(0, length));
    this.release(array);
    return resized as Numbers as Made;
  }

  release(...arrays: Numbers[]): void {
    for (const { byteLength } of arrays) this.used -= byteLength;
  }
}
