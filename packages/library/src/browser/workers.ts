// Runs jobs in a browser's worker. Bundlers find a worker's script only where `new Worker(new URL(...))` is spelt out.
import { browserHost, type ThreadRequest } from "@sojourn/solvers";
import { unlessAborted } from "../jobs/abort.js";
import type { Reply, Request } from "../jobs/engine.js";
import type { Job, Observer, Resources, Runner } from "../jobs/job.js";

/** A script that cannot be fetched gives an event without a message. */
const causeOf = ({ message }: ErrorEvent) => message || "its script could not be loaded";

/** An engine, and the threads that it has asked for. */
class Engine implements Disposable {
  private readonly worker = new Worker(new URL("./engine.js", import.meta.url), { type: "module" });
  private readonly threads = new Set<Worker>();
  private readonly failure = new Promise<string>((resolve) => {
    this.worker.onerror = (event) => resolve(causeOf(event));
  });

  /** Gives the cause, if the engine fails. */
  run(request: Request, { onFinding, onProgress }: Observer): Promise<string | undefined> {
    const done = new Promise<undefined>((resolve, reject) => {
      this.worker.onmessage = ({ data }: MessageEvent<Reply | { thread: ThreadRequest }>) => {
        try {
          if ("thread" in data) return this.startThread(data.thread);
          if ("progress" in data) return onProgress(data.progress);
          for (const finding of data.findings) onFinding(finding);
          if (data.done) resolve(undefined);
        } catch (error) {
          reject(error);
        }
      };
    });
    this.worker.postMessage(request);
    return Promise.race([done, this.failure]);
  }

  [Symbol.dispose](): void {
    this.worker.onmessage = null;
    for (const worker of [this.worker, ...this.threads]) worker.terminate();
  }

  private startThread({ data, port }: ThreadRequest): void {
    const thread = new Worker(new URL("./thread.js", import.meta.url), { type: "module" });
    this.threads.add(thread);
    thread.onmessage = () => port.postMessage(undefined);
    thread.onerror = (event) => port.postMessage(causeOf(event));
    port.onmessage = () => thread.terminate();
    thread.postMessage(data);
  }
}

export class WorkerRunner implements Runner {
  readonly capacity = 1;
  private readonly resources: Resources;
  private idle: Engine | undefined;

  constructor({ threads = navigator.hardwareConcurrency, maxMemory = Infinity }: Resources = {}) {
    this.resources = { threads, maxMemory: Math.min(maxMemory, browserHost().memory.bytes) };
  }

  async run(job: Job, observer: Observer): Promise<void> {
    observer.signal.throwIfAborted();
    const engine = this.idle ?? new Engine();
    this.idle = undefined;
    const interruption = crossOriginIsolated ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
    const interrupt = () => interruption && Atomics.store(interruption, 0, 1);
    observer.interruption?.addEventListener("abort", interrupt);
    try {
      const request = { job, resources: this.resources, outputs: [], interruption };
      const cause = await unlessAborted(engine.run(request, observer), observer.signal);
      if (cause === undefined) this.idle ??= engine;
      else observer.onFinding({ fault: { kind: "bug", message: `the solver's worker failed: ${cause}` } });
    } finally {
      observer.interruption?.removeEventListener("abort", interrupt);
      if (this.idle !== engine) engine[Symbol.dispose]();
    }
  }

  /** Lets the engine load while the first job is still being made. */
  prepare(): void {
    this.idle ??= new Engine();
  }

  /** Frees the engine if it has no job. A later job starts another. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.idle?.[Symbol.dispose]();
    this.idle = undefined;
  }
}
