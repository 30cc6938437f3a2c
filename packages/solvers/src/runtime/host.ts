/** What a worker needs to join a pool. It can be sent to another thread. */
export interface WorkerData {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly control: SharedArrayBuffer;
  readonly thread: number;
  readonly threads: number;
}

export interface WorkerEvents {
  onReady(): void;
  onError(error: Error): void;
}

/** All that the solvers ask of the platform. */
export interface Host {
  /** The threads that can run at once. */
  readonly cores: number;
  /** The most bytes that a memory can have here, and what sets that limit. */
  readonly memory?: { readonly bytes: number; readonly cause: string };
  /** What the whole process holds, where that can be known. */
  residentBytes?(): number;
  decodeBase64(text: string): Uint8Array<ArrayBuffer>;
  /** Zeroed bytes that threads can share. Where there can be only one thread, it may be a plain buffer. */
  sharedBuffer(bytes: number): SharedArrayBuffer;
  /** A shared memory. The sizes are in WebAssembly's pages. */
  createMemory(initial: number, maximum: number): WebAssembly.Memory;
  /** Starts a thread that calls `serve` with the data. Disposing of the result ends it. */
  startWorker(data: WorkerData, events: WorkerEvents): Disposable;
  /** Reports a fault that costs time but no answer. */
  warn(message: string): void;
}
