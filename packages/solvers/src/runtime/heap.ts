import { OutOfReachError } from "@sojourn/bdd";
import { OVERREAD } from "../../assembly/layout.js";
import type { Host } from "./host.js";

const WASM_PAGE_BYTES = 65_536;
const MOST_WASM_PAGES = 65_536;
/** 32-bit memory ends at 4 GiB. The last page stays unused, so that the end of an array is still an address. */
export const MOST_BYTES = (MOST_WASM_PAGES - 1) * WASM_PAGE_BYTES;
/** A cache line. A span also ends in a spare double, which kernels read as 0 past an odd end. */
const ALIGNMENT = 64;

export interface Span {
  readonly address: number;
  readonly bytes: number;
}

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 30) return `${Math.ceil(bytes / 2 ** 20)} MiB`;
  return bytes < 2 ** 50 ? `${(bytes / 2 ** 30).toFixed(1)} GiB` : `${formatCount(bytes)} bytes`;
}

/** A count of states can pass the range of doubles. */
export function formatCount(count: number): string {
  if (count <= Number.MAX_SAFE_INTEGER) return count.toLocaleString("en-US");
  return count < Infinity ? count.toExponential(1).replace("e+", "e") : "over 1e308";
}

/** First-fit allocation of zeroed spans in a shared WebAssembly memory, which grows on demand and never moves. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  /** The end of the highest span that was ever handed out. Above it the memory is zero, and costs nothing yet. */
  peak: number;
  /** In ascending order, and never adjacent. */
  private readonly gaps: Span[];

  readonly limit: number;
  /** The limit that no setting can raise. */
  private readonly ceiling: number;

  constructor(
    private readonly host: Host,
    reserved: number,
    maxMemory: number,
  ) {
    this.ceiling = Math.min(
      Math.floor((host.memory?.bytes ?? Infinity) / WASM_PAGE_BYTES) * WASM_PAGE_BYTES,
      MOST_BYTES,
    );
    this.limit = Math.min(maxMemory, this.ceiling);
    const initial = Math.ceil(reserved / WASM_PAGE_BYTES);
    this.memory = host.createMemory(initial, Math.max(initial, this.ceiling / WASM_PAGE_BYTES + 1));
    this.peak = reserved;
    this.gaps = [{ address: reserved, bytes: Math.max(0, this.limit - reserved) }];
  }

  /** The largest span that can still be had. */
  get available(): number {
    return Math.max(...this.gaps.map((gap) => gap.bytes));
  }

  get used(): number {
    return this.gaps.reduce((used, gap) => used - gap.bytes, this.limit);
  }

  /** The refusal of something that would take so many bytes more. */
  refusal(subject: string, bytes: number): OutOfReachError {
    const need = this.used + bytes;
    const isBeyond = need > this.ceiling || this.limit === this.ceiling;
    const amount = `${need < Infinity ? "at least " : ""}${formatBytes(need)}`;
    const cause = isBeyond && this.ceiling < MOST_BYTES ? `, as ${this.host.memory?.cause}` : "";
    return new OutOfReachError(
      `${subject} needs ${amount} of memory, and the solver may take ${formatBytes(this.limit)}${cause}.`,
      { reason: isBeyond ? "memory" : "memory-limit" },
    );
  }

  allocate(wanted: number): Span {
    const bytes = Math.ceil((wanted + 8) / ALIGNMENT) * ALIGNMENT;
    const position = this.gaps.findIndex((gap) => gap.bytes >= bytes);
    if (position < 0) throw this.refusal("This", bytes);
    const { address, bytes: room } = this.gaps[position];
    const missing = address + bytes + OVERREAD - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / WASM_PAGE_BYTES));
    this.gaps[position] = { address: address + bytes, bytes: room - bytes };
    new Float64Array(this.memory.buffer, address, Math.max(0, Math.min(bytes, this.peak - address)) / 8).fill(0);
    this.peak = Math.max(this.peak, address + bytes);
    return { address, bytes };
  }

  free({ address, bytes }: Span): void {
    const touches = (gap: Span): boolean => gap.address <= address + bytes && address <= gap.address + gap.bytes;
    const neighbours = this.gaps.filter(touches);
    const position = this.gaps.findIndex((gap) => gap.address + gap.bytes >= address);
    this.gaps.splice(position, neighbours.length, {
      address: Math.min(address, ...neighbours.map((gap) => gap.address)),
      bytes: neighbours.reduce((sum, gap) => sum + gap.bytes, bytes),
    });
  }
}
