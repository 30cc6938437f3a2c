import { platformHost } from "#host";
import { formatCount, Heap, MOST_BYTES, type Span } from "./heap.js";
import type { Host } from "./host.js";
import { type Job, type Kernels, reservedBytes, ThreadPool } from "./thread-pool.js";

/** Doubles in a workspace's memory, as `Arena.vector` gives them. Kernels can work on no other array. */
export type Vector = Float64Array<SharedArrayBuffer>;

/** Indices and addresses; and bytes, for records of mixed fields. */
export type Words = Uint32Array<SharedArrayBuffer>;
export type Records = DataView<SharedArrayBuffer>;

export interface WorkspaceOptions {
  /** Default: one for each core. */
  readonly threads?: number;
  /** Bytes for vectors and matrices. Default and most: 4 GiB. */
  readonly maxMemory?: number;
  /** Vectors that only speed a solve up are not taken if the process would then hold more bytes than this. */
  readonly mostResident?: number;
}

/** The memory and the threads on which the kernels run. It serves one solve at a time, and any number in a row. */
export class Workspace implements Disposable {
  readonly heap: Heap;
  readonly pool: ThreadPool;
  readonly kernels: Kernels;
  private readonly mostResident: number;

  constructor(
    { threads = Infinity, maxMemory = MOST_BYTES, mostResident = Infinity }: WorkspaceOptions = {},
    private readonly host: Host = platformHost(),
  ) {
    this.mostResident = mostResident;
    // More threads than cores would only take turns.
    const usable = Math.max(1, Math.min(threads, host.cores));
    this.heap = new Heap(host, reservedBytes(usable), maxMemory);
    this.pool = new ThreadPool(host, this.heap.memory, usable);
    this.kernels = this.pool.kernels;
  }

  arena(): Arena {
    return new Arena(this.heap);
  }

  /** How many more vectors over this many states fit. */
  roomFor(states: number, bytes = this.heap.available): number {
    return Math.floor(bytes / (8 * states + 128));
  }

  /** Bytes for what a solve can do without. Diagrams and tiles lie outside the heap, so the process itself is measured. */
  get spareBytes(): number {
    const { heap, host, mostResident } = this;
    const outside = mostResident < Infinity && host.residentBytes ? host.residentBytes() - heap.peak : 0;
    return Math.max(0, Math.min(heap.available, mostResident - outside - heap.used));
  }

  /** How many vectors over this many states are spare. */
  spareFor(states: number): number {
    return this.roomFor(states, this.spareBytes);
  }

  /** Refuses, with the figures, before any work is spent on a problem that will not fit. */
  require(vectors: number, states: number): void {
    if (this.roomFor(states) >= vectors) return;
    throw this.heap.refusal(`Solving ${formatCount(states)} states`, 8 * vectors * states);
  }

  /** z = a x + b y. The vectors need not be distinct. */
  axpby(z: Vector, a: number, x: Vector, b = 0, y = x): void {
    this.kernels.axpby(elementwise(z), { z, a, x, b, y });
  }

  dot(x: Vector, y: Vector): number {
    return this.kernels.dot(elementwise(x), { x, y }).sum();
  }

  /** The sum of the magnitudes. */
  norm(x: Vector): number {
    return this.kernels.norm(elementwise(x), { x }).sum();
  }

  /** The greatest relative change of an element that is not 0 afterwards. */
  relativeChange(previous: Vector, next: Vector): number {
    return this.kernels.relativeChange(elementwise(next), { previous, next }).maximum();
  }

  [Symbol.dispose](): void {
    this.pool[Symbol.dispose]();
  }
}

export function elementwise(vector: Vector): Job {
  return { units: vector.length, cost: vector.length };
}

/** Zeroed arrays in a workspace's memory that are freed together: `using arena = workspace.arena()`. */
export class Arena implements Disposable {
  constructor(
    private readonly heap: Heap,
    private readonly spans: Span[] = [],
  ) {}

  get bytes(): number {
    return this.spans.reduce((sum, span) => sum + span.bytes, 0);
  }

  vector(length: number): Vector {
    const address = this.allocate(8 * length);
    return new Float64Array(this.buffer, address, length);
  }

  words(length: number): Words {
    const address = this.allocate(4 * length);
    return new Uint32Array(this.buffer, address, length);
  }

  records(bytes: number): Records {
    const address = this.allocate(bytes);
    return new DataView(this.buffer, address, bytes);
  }

  copyOf(values: ArrayLike<number>): Vector {
    const vector = this.vector(values.length);
    vector.set(values);
    return vector;
  }

  wordsOf(values: ArrayLike<number>): Words {
    const words = this.words(values.length);
    words.set(values);
    return words;
  }

  /** Frees one of its arrays ahead of the others. */
  free({ byteOffset }: ArrayBufferView): void {
    const position = this.spans.findIndex(({ address }) => address === byteOffset);
    if (position < 0) throw new Error("The array is not of this arena.");
    this.heap.free(this.spans.splice(position, 1)[0]);
  }

  /** Hands the arrays to a new arena. A constructor does this last, so that it frees them if it fails halfway. */
  move(): Arena {
    return new Arena(this.heap, this.spans.splice(0));
  }

  [Symbol.dispose](): void {
    for (const span of this.spans.splice(0)) this.heap.free(span);
  }

  /** Changes when the memory grows; arrays on an earlier buffer stay valid. */
  private get buffer(): SharedArrayBuffer {
    return this.heap.memory.buffer as ArrayBufferLike as SharedArrayBuffer;
  }

  private allocate(bytes: number): number {
    const span = this.heap.allocate(bytes);
    this.spans.push(span);
    return span.address;
  }
}
