// The engine is synchronous, so it runs on threads of its own. That leaves the main thread free to draw progress,
// renew a queue's locks and stop a solve at any moment.
import { on } from "node:events";
import { totalmem } from "node:os";
import type { ResourceLimits, Worker } from "node:worker_threads";
import { OutOfReachError } from "@sojourn/bdd";
import { formatBytes, machineLimits } from "@sojourn/solvers";
import type { Reply, Request } from "../jobs/engine.js";
import { faultOf } from "../jobs/faults.js";
import type { Fault, Job, Observer, Resources, Runner, Share } from "../jobs/job.js";
import { startEngine } from "./start-engine.js";

/** Without a limit, as many points run side by side as the machine has room for at this size. */
const TYPICAL_JOB_BYTES = 2 ** 30;
/** Under a limit, a job keeps at least what a WebAssembly memory can hold, so that none fails for having shared. */
const LARGEST_JOB_BYTES = 2 ** 32;
const MEMORY_WATCH_MILLISECONDS = 10;
/** The watch has to stop a job before it gets to the limit: this is about what a thread can fill between two looks. */
const MEMORY_WATCH_MARGIN = 6 * 2 ** 20;
/** A thread that has added less than this to the process is not worth replacing, nor may its heap be smaller. */
const SMALL_THREAD_BYTES = 64 * 2 ** 20;
/** V8 aborts the process if a thread finds no address space for its stack, code and first heap. */
const THREAD_ADDRESS_SPACE = 2 ** 28;
const CODE_MEGABYTES = 32;

/** V8 lets garbage grow in proportion to its heap's limit, which it takes from the machine unless it is told. */
function heapLimits(bytes: number): ResourceLimits {
  if (bytes >= LARGEST_JOB_BYTES) return {};
  const megabytes = Math.max(bytes, SMALL_THREAD_BYTES) / 2 ** 20;
  return { maxOldGenerationSizeMb: megabytes, maxYoungGenerationSizeMb: Math.min(megabytes / 16, 48) };
}

export class ThreadRunner implements Runner {
  readonly capacity: number;
  private readonly limits = machineLimits();
  private readonly share: Share;
  private readonly memory: { readonly bytes: number; readonly refusal: OutOfReachError } | undefined;
  private readonly idle = new Set<Worker>();
  private readonly used = new WeakSet<Worker>();
  /** The bytes of the process when it last started a thread. */
  private emptySize = 0;
  /** Set once jobs that ran side by side have filled the memory. From then on they take turns. */
  private turn: Promise<unknown> | undefined;

  /** The cores go to separate jobs first, and what is left over to the solve within each. */
  constructor(
    { threads: asked, maxMemory = Infinity }: Resources,
    private readonly jobs = 1,
    started?: Worker,
  ) {
    const { limits } = this;
    const threads = Math.min(asked ?? Infinity, limits.cores);
    const room = Math.min(
      Math.min(totalmem(), limits.memory) / TYPICAL_JOB_BYTES,
      Math.min(maxMemory, limits.addressSpace / 2) / LARGEST_JOB_BYTES,
    );
    this.capacity = Math.max(1, Math.min(jobs, threads, Math.floor(room)));
    const share = Math.min(maxMemory / this.capacity, limits.memory);
    const bytes = Math.min(maxMemory, limits.memory);
    const memory = bytes < Infinity ? { maxMemory: share, processMemory: bytes } : {};
    this.share = { threads: Math.floor(threads / this.capacity), ...memory };
    // A thread that was started before the limit was known has V8's own.
    if (maxMemory < LARGEST_JOB_BYTES) void started?.terminate();
    else if (started) this.idle.add(started);
    const message = `this needs more memory than the limit of ${formatBytes(bytes)}`;
    if (bytes < Infinity) this.memory = { bytes, refusal: new OutOfReachError(message, { reason: "memory-limit" }) };
  }

  async run(job: Job, observer: Observer, outputs: readonly string[] = []): Promise<void> {
    const attempt = () => this.attempt(job, observer, outputs);
    for (;;) {
      const isAlone = this.capacity === 1 || this.turn !== undefined;
      const attempted = this.turn?.then(attempt) ?? attempt();
      this.turn &&= attempted.catch(() => {});
      const crash = await attempted;
      if (!crash) return;
      // What ran out may be the memory that other jobs hold, or that earlier ones have left behind.
      const { fault, hasAnswered, wasUsed } = crash;
      if (fault.kind !== "out-of-reach" || hasAnswered || (isAlone && !wasUsed)) return observer.onFinding({ fault });
      if (!isAlone) this.turn ??= Promise.resolve();
      await this[Symbol.asyncDispose]();
    }
  }

  /** Frees the threads that have no job. A later job starts another. */
  async [Symbol.asyncDispose](): Promise<void> {
    const threads = [...this.idle];
    this.idle.clear();
    await Promise.all(threads.map((thread) => thread.terminate()));
  }

  /** Tells of a crash, if the thread dies or passes the memory limit. */
  private async attempt(job: Job, observer: Observer, outputs: readonly string[]) {
    observer.signal.throwIfAborted();
    const [thread = this.startThread()] = this.idle;
    this.idle.delete(thread);
    thread.ref();
    const interruption = new Int32Array(new SharedArrayBuffer(4));
    const interrupt = () => Atomics.store(interruption, 0, 1);
    observer.interruption?.addEventListener("abort", interrupt);
    thread.postMessage({ job, outputs, resources: this.share, interruption } satisfies Request);
    let hasAnswered = false;
    try {
      for await (const reply of this.repliesOf(thread, observer.signal)) {
        if ("fault" in reply) return { ...reply, hasAnswered, wasUsed: this.used.has(thread) };
        if ("progress" in reply) {
          observer.onProgress(reply.progress);
          continue;
        }
        hasAnswered ||= reply.findings.some((finding) => !("explanation" in finding || "warning" in finding));
        for (const finding of reply.findings) observer.onFinding(finding);
        if (reply.done) return this.keep(thread);
      }
    } finally {
      observer.interruption?.removeEventListener("abort", interrupt);
      if (!this.idle.has(thread)) await thread.terminate();
    }
  }

  private startThread(): Worker {
    this.emptySize = process.memoryUsage.rss();
    const { addressSpace } = this.limits;
    const heap = this.share.maxMemory === undefined ? {} : heapLimits(this.share.maxMemory);
    if (addressSpace === Infinity) return startEngine(heap);
    if (machineLimits().freeAddressSpace < THREAD_ADDRESS_SPACE) {
      const message = `ulimit -v limits the address space to ${formatBytes(addressSpace)}, which leaves no room for a thread`;
      throw new OutOfReachError(message, { reason: "memory" });
    }
    return startEngine({ ...heap, codeRangeSizeMb: CODE_MEGABYTES });
  }

  /** V8 collects what a model has left behind only when it sees fit, so in a sweep a thread that holds much is ended. */
  private keep(thread: Worker): undefined {
    if (this.jobs > 1 && this.memory) {
      const { bytes } = this.memory;
      const large = this.emptySize + Math.max(SMALL_THREAD_BYTES, (bytes - this.emptySize) / 2);
      // A short job can end before the watch has looked.
      if (process.memoryUsage.rss() > Math.min(large, bytes - 2 * MEMORY_WATCH_MARGIN)) return;
    }
    thread.unref();
    this.idle.add(thread);
    this.used.add(thread);
  }

  private async *repliesOf(thread: Worker, signal: AbortSignal): AsyncGenerator<Reply | { readonly fault: Fault }> {
    const { memory } = this;
    // The engine plans its memory. This catches what it cannot plan, such as the growth of the JavaScript heap.
    const watchMemory = () => {
      if (memory && process.memoryUsage.rss() > memory.bytes - MEMORY_WATCH_MARGIN)
        thread.emit("error", memory.refusal);
    };
    const watch = memory && setInterval(watchMemory, MEMORY_WATCH_MILLISECONDS);
    try {
      for await (const [reply] of on(thread, "message", { signal })) yield reply;
    } catch (error) {
      signal.throwIfAborted();
      yield { fault: faultOf(error) };
    } finally {
      clearInterval(watch);
    }
  }
}
