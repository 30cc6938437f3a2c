// The engine is synchronous, so it runs on threads of its own. That leaves the main thread free to draw progress,
// renew a queue's locks and stop a solve at any moment.
import { on } from "node:events";
import { availableParallelism, totalmem } from "node:os";
import type { Worker } from "node:worker_threads";
import { OutOfReachError } from "@sojourn/bdd";
import { formatBytes, type Progress } from "@sojourn/solvers";
import { faultOf } from "../jobs/faults.js";
import type { Fault, Finding, Job, Observer, Resources, Runner } from "../jobs/job.js";
import { startEngine } from "./start-engine.js";

export interface Request {
  readonly job: Job;
  /** The same in every request to one thread. */
  readonly resources: Resources;
  readonly outputs: readonly string[];
}

export type Reply = Finding | { readonly progress: Progress } | { readonly done: true };

/** Without a limit, as many points run side by side as the machine has room for at this size. */
const TYPICAL_JOB_BYTES = 2 ** 30;
/** Under a limit, a job keeps at least what a WebAssembly memory can hold, so that none fails for having shared. */
const LARGEST_JOB_BYTES = 2 ** 32;
const MEMORY_WATCH_MILLISECONDS = 20;
/** The watch has to stop a job before it gets to the limit. */
const MEMORY_WATCH_SHARE = 0.98;

export class ThreadRunner implements Runner {
  readonly capacity: number;
  private readonly share: Resources;
  private readonly idle = new Set<Worker>();
  private readonly used = new WeakSet<Worker>();

  /** The cores go to separate jobs first, and what is left over to the solve within each. */
  constructor(
    private readonly resources: Resources,
    jobs = 1,
    started?: Worker,
  ) {
    if (started) this.idle.add(started);
    const { threads = availableParallelism(), maxMemory } = resources;
    const room = maxMemory === undefined ? totalmem() / TYPICAL_JOB_BYTES : maxMemory / LARGEST_JOB_BYTES;
    this.capacity = Math.max(1, Math.min(jobs, threads, availableParallelism(), Math.floor(room)));
    this.share = { threads: Math.floor(threads / this.capacity), maxMemory: maxMemory && maxMemory / this.capacity };
  }

  async run(job: Job, observer: Observer, outputs: readonly string[] = []): Promise<void> {
    observer.signal.throwIfAborted();
    const [thread = startEngine()] = this.idle;
    this.idle.delete(thread);
    thread.ref();
    thread.postMessage({ job, outputs, resources: this.share } satisfies Request);
    let mayRetry = this.used.has(thread);
    let crash: Fault | undefined;
    try {
      for await (const reply of this.repliesOf(thread, observer.signal)) {
        if ("done" in reply) {
          thread.unref();
          this.idle.add(thread);
          this.used.add(thread);
          return;
        }
        if ("crash" in reply) crash = reply.crash;
        else if ("progress" in reply) observer.onProgress(reply.progress);
        else {
          mayRetry &&= "explanation" in reply;
          observer.onFinding(reply);
        }
      }
    } finally {
      if (!this.idle.has(thread)) await thread.terminate();
    }
    // What ran out may be the memory that earlier jobs have left behind.
    if (crash?.kind === "out-of-reach" && mayRetry) return this.run(job, observer, outputs);
    if (crash) observer.onFinding({ fault: crash });
  }

  /** Frees the threads that have no job. A later job starts another. */
  async [Symbol.asyncDispose](): Promise<void> {
    const threads = [...this.idle];
    this.idle.clear();
    await Promise.all(threads.map((thread) => thread.terminate()));
  }

  /** They end with a crash if the thread dies or passes the memory limit. */
  private async *repliesOf(thread: Worker, signal: AbortSignal): AsyncGenerator<Reply | { readonly crash: Fault }> {
    const { maxMemory } = this.resources;
    // The engine plans its memory. This catches what it cannot plan, such as the growth of the JavaScript heap.
    const watchMemory = (limit: number) => () => {
      if (process.memoryUsage.rss() <= MEMORY_WATCH_SHARE * limit) return;
      const message = `this needs more memory than the limit of ${formatBytes(limit)}`;
      thread.emit("error", new OutOfReachError(message, { reason: "memory-limit" }));
    };
    const watch = maxMemory && setInterval(watchMemory(maxMemory), MEMORY_WATCH_MILLISECONDS);
    try {
      for await (const [reply] of on(thread, "message", { signal })) yield reply;
    } catch (error) {
      signal.throwIfAborted();
      yield { crash: faultOf(error) };
    } finally {
      clearInterval(watch);
    }
  }
}
