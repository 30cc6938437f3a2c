import { type Bindings, bind } from "../../generated/bindings.js";
import binary from "../../generated/kernels.js";
import { tuning } from "../core/index.js";
import type { Host } from "./host.js";
import {
  CONTROL_BYTES,
  instantiate,
  JobControl,
  type Kernel,
  MOST_ITEMS,
  RESULTS_ADDRESS,
  RESULTS_PER_ITEM,
  SCRATCH_ADDRESS,
  SCRATCH_BYTES,
} from "./job-control.js";

/** Units of work (elements, pages, rows) that a kernel can take in any order. */
export interface Job {
  /** Their number; or the ends of stages, each of which must be finished before the next begins. */
  readonly units: number | Int32Array;
  /** About how many multiplications the whole job takes. */
  readonly cost: number;
  /** The same for a job that is not shared. */
  readonly serialCost?: number;
}

/** A job that one thread takes in order. */
export function serial(units = 1, serialCost = 0): Job {
  return { units, cost: 0, serialCost };
}

/** What the items of the last job reported, each in its result number `slot`. */
export interface Results {
  /** Taken in a fixed order. */
  sum(slot?: number): number;
  maximum(slot?: number): number;
}

/** The kernels of assembly/index.ts, with named and typed arguments. */
export type Kernels = Bindings<Job, Results>;

/** Bounds the time that summing the results takes. */
const MOST_ITEMS_PER_STAGE = 256;

/** The bytes at the bottom of the memory that a pool keeps for itself. */
export function reservedBytes(threads: number): number {
  return SCRATCH_ADDRESS + threads * SCRATCH_BYTES;
}

/** Runs kernels on the threads. How a job is cut does not depend on their number, so neither does any result. */
export class ThreadPool implements Results, Disposable {
  readonly kernels: Kernels = bind(this.run.bind(this));
  /** The multiplications of all jobs so far. */
  work = 0;
  private readonly module: WebAssembly.Module;
  private readonly functions: Kernel[];
  private readonly control: JobControl;
  private readonly results: Float64Array;
  private readonly workers: Disposable[] = [];
  private started: Promise<Error[]> | undefined;
  private sharedCost = 0;
  private items = 0;
  private scripts = 0;

  /** The memory must hold `reservedBytes(threads)`. */
  constructor(
    private readonly host: Host,
    private readonly memory: WebAssembly.Memory,
    readonly threads: number,
  ) {
    this.control = new JobControl(host.sharedBuffer(CONTROL_BYTES));
    this.module = new WebAssembly.Module(host.decodeBase64(binary));
    this.functions = instantiate(this.module, memory);
    this.results = new Float64Array(memory.buffer, RESULTS_ADDRESS, RESULTS_PER_ITEM * MOST_ITEMS);
  }

  /** The items that the workers have run, as against the calling thread. */
  get itemsByWorkers(): number {
    return this.control.itemsByWorkers;
  }

  /**
   * Starts the workers, if they are not running yet, and gives the errors of those that failed. Nobody needs to wait for
   * that: they join in when they are ready, and one that fails only leaves more to the others.
   */
  start(): Promise<Error[]> {
    this.started ??= Promise.all(
      Array.from({ length: this.threads - 1 }, (_, worker) => this.startWorker(worker + 1)),
    ).then((errors) => errors.filter((error) => error !== undefined));
    return this.started;
  }

  /** Shares out items that the workers take with their script, and this thread with `own`. The script first gets a number for the job. */
  runScript(own: Kernel, items: number, parameters: readonly number[]): void {
    void this.start();
    const { control, functions, threads } = this;
    control.lead([...functions, own], threads, functions.length, [items], 1, [++this.scripts, ...parameters]);
  }

  sum(slot = 0): number {
    let sum = 0;
    for (let item = 0; item < this.items; item++) sum += this.results[item * RESULTS_PER_ITEM + slot];
    return sum;
  }

  maximum(slot = 0): number {
    let most = Number.NEGATIVE_INFINITY;
    for (let item = 0; item < this.items; item++) most = Math.max(most, this.results[item * RESULTS_PER_ITEM + slot]);
    return most;
  }

  [Symbol.dispose](): void {
    for (const worker of this.workers.splice(0)) worker[Symbol.dispose]();
  }

  private run(kernel: number, { units, cost, serialCost = 0 }: Job, parameters: number[]): Results {
    const { leastSharedWork, itemOverhead, workBeforeStart } = tuning.threads;
    this.work += cost + serialCost + itemOverhead;
    const stageEnds = typeof units === "number" ? [units] : units;
    const stages = stageEnds.length;
    const total = stageEnds[stages - 1];
    if (cost < leastSharedWork || total === 1) {
      this.items = 1;
      this.functions[kernel](0, total, SCRATCH_ADDRESS, RESULTS_ADDRESS, ...parameters);
      return this;
    }
    const perStage = Math.min(Math.sqrt(cost / stages / itemOverhead), MOST_ITEMS_PER_STAGE, MOST_ITEMS / stages - 1);
    const grain = Math.max(1, Math.ceil(total / (stages * perStage)));
    this.items = 0;
    for (let stage = 0; stage < stages; stage++) {
      this.items += Math.ceil((stageEnds[stage] - (stage > 0 ? stageEnds[stage - 1] : 0)) / grain);
    }
    this.sharedCost += cost;
    if (this.sharedCost >= workBeforeStart) void this.start();
    this.control.lead(this.functions, this.threads, kernel, stageEnds, grain, parameters);
    return this;
  }

  private startWorker(thread: number): Promise<Error | undefined> {
    const { host, module, memory, threads } = this;
    return new Promise((resolve) => {
      const onError = (error: Error): void => {
        host.warn(`A worker thread failed, and the others do its share: ${error.message}`);
        resolve(error);
      };
      const data = { module, memory, control: this.control.buffer, thread, threads };
      try {
        this.workers.push(host.startWorker(data, { onReady: () => resolve(undefined), onError }));
      } catch (error) {
        onError(error as Error);
      }
    });
  }
}
