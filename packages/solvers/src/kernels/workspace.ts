import { formatBytes, Heap, MOST_BYTES, OutOfMemoryError, type Span } from "./heap.js";
import { type Job, Team } from "./team.js";

/** Doubles in a workspace's memory, as `Arena.vector` gives them. Kernels can work on no other array. */
export type Vector = Float64Array<SharedArrayBuffer>;

export interface WorkspaceOptions {
  /** Default: one for each core. */
  readonly threads?: number;
  /** Bytes for vectors and matrices. Default and most: 4 GiB. */
  readonly maxMemory?: number;
}

/** The memory and the threads on which the kernels run. It serves one solve at a time, and any number in a row. */
export class Workspace implements Disposable {
  readonly team: Team;
  readonly heap: Heap;

  constructor({ threads, maxMemory = MOST_BYTES }: WorkspaceOptions = {}) {
    this.heap = new Heap(Team.reservedBytes(threads), Math.min(maxMemory, MOST_BYTES));
    this.team = new Team(this.heap.memory, threads);
  }

  arena(): Arena {
    return new Arena(this.heap);
  }

  /** How many more vectors over this many states fit. */
  roomFor(states: number): number {
    return Math.floor(this.heap.available / (8 * states + 128));
  }

  /** Refuses, with the figures, before any work is spent on a problem that will not fit. */
  require(vectors: number, states: number): void {
    if (this.roomFor(states) >= vectors) return;
    const need = formatBytes(this.heap.used + 8 * vectors * states);
    const advice = this.heap.limit < MOST_BYTES ? " Raise --max-memory." : "";
    throw new OutOfMemoryError(
      `Solving ${states.toLocaleString("en-US")} states needs at least ${need} of memory, ` +
        `and the solver may take ${formatBytes(this.heap.limit)}.${advice}`,
    );
  }

  /** z = a x + b y. The vectors need not be distinct. */
  combine(z: Vector, a: number, x: Vector, b = 0, y = x): void {
    this.team.run("combine", elementwise(z), z, a, x, b, y);
  }

  dot(x: Vector, y: Vector): number {
    return this.team.run("dot", elementwise(x), x, y).sum();
  }

  /** The sum of the magnitudes. */
  norm(x: Vector): number {
    return this.team.run("norm", elementwise(x), x).sum();
  }

  /** The greatest relative change of an element that is not 0 afterwards. */
  relativeChange(previous: Vector, next: Vector): number {
    return this.team.run("relativeChange", elementwise(next), previous, next).maximum();
  }

  [Symbol.dispose](): void {
    this.team[Symbol.dispose]();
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

  /** 32-bit words, for indices and addresses. */
  words(length: number): Uint32Array<SharedArrayBuffer> {
    const address = this.allocate(4 * length);
    return new Uint32Array(this.buffer, address, length);
  }

  /** Bytes, for records of mixed fields. */
  records(bytes: number): DataView<SharedArrayBuffer> {
    const address = this.allocate(bytes);
    return new DataView(this.buffer, address, bytes);
  }

  copyOf(values: ArrayLike<number>): Vector {
    const vector = this.vector(values.length);
    vector.set(values);
    return vector;
  }

  wordsOf(values: ArrayLike<number>): Uint32Array<SharedArrayBuffer> {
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
