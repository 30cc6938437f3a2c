// The shared state through which the threads divide a job. Both the calling thread and the workers run this code.
import { KERNEL_NAMES } from "../../generated/bindings.js";
import { tuning } from "../core/index.js";
import type { WorkerData } from "./host.js";

/** `(first, end, scratch, result, ...arguments)`: see assembly/index.ts. */
export type Kernel = (...parameters: number[]) => void;

/** A job is cut into at most this many items, and has at most this many stages. */
export const MOST_ITEMS = 16_384;
/** The doubles that an item may report: a cache line, so that threads never write to the same one. */
export const RESULTS_PER_ITEM = 8;
export const SCRATCH_BYTES = 65_536;
/** The results lie at the bottom of the memory, past address 0, which stands for "absent". The scratches follow. */
export const RESULTS_ADDRESS = 1024;
export const SCRATCH_ADDRESS = RESULTS_ADDRESS + 8 * RESULTS_PER_ITEM * MOST_ITEMS;
const MOST_ARGUMENTS = 28;

// Words of the control block. Those that change during a job have a cache line each.
/** The number of the job that may be joined, or 0 between jobs. */
const OPEN_JOB = 0;
const JOINED = 16;
const ITEMS_DONE = 32;
const SLEEPERS = 48;
const FAILED = 49;
const ITEMS_BY_WORKERS = 50;
const KERNEL = 64;
const GRAIN = 65;
const STAGE_COUNT = 66;
const ARGUMENT_COUNT = 67;
const ARGUMENTS = 68;
const STAGE_ENDS = ARGUMENTS + 2 * MOST_ARGUMENTS;
/** By item, the last job in which it was claimed. */
const CLAIMS = STAGE_ENDS + MOST_ITEMS;
export const CONTROL_BYTES = 4 * (CLAIMS + MOST_ITEMS);

/**
 * Threads claim items one by one, each starting in its own part of a stage, where its cache is warm. Nobody waits for a
 * thread that holds no item, so one that starts late or loses its core does not hold the others up.
 */
export class JobControl {
  private readonly words: Int32Array;
  private readonly parameters: Float64Array;
  private jobs = 0;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.parameters = new Float64Array(buffer, 4 * ARGUMENTS, MOST_ARGUMENTS);
  }

  get itemsByWorkers(): number {
    return Atomics.load(this.words, ITEMS_BY_WORKERS);
  }

  /** Posts a job, takes part in it, and returns when it is done and every worker has left. */
  lead(
    kernels: readonly Kernel[],
    threads: number,
    kernel: number,
    stageEnds: ArrayLike<number>,
    grain: number,
    parameters: readonly number[],
  ): void {
    const { words } = this;
    words[KERNEL] = kernel;
    words[GRAIN] = grain;
    words[STAGE_COUNT] = stageEnds.length;
    words[ARGUMENT_COUNT] = parameters.length;
    words[ITEMS_DONE] = 0;
    words[FAILED] = 0;
    words.set(stageEnds, STAGE_ENDS);
    this.parameters.set(parameters);
    this.jobs = (this.jobs % 0x7fff_ffff) + 1;
    Atomics.store(words, OPEN_JOB, this.jobs);
    this.wake(OPEN_JOB);
    this.work(kernels, 0, threads, this.jobs);
    Atomics.store(words, OPEN_JOB, 0);
    this.waitUntil(JOINED, (joined) => joined === 0);
    if (words[FAILED]) throw new Error(`The kernel ${KERNEL_NAMES[kernel]} trapped on thread ${words[FAILED] - 1}.`);
  }

  /** Joins job after job, until the thread is terminated. */
  serve(kernels: readonly Kernel[], thread: number, threads: number): never {
    const { words } = this;
    for (let last = 0; ; ) {
      last = this.waitUntil(OPEN_JOB, (job) => job !== 0 && job !== last);
      Atomics.add(words, JOINED, 1);
      // While a thread is counted as joined, the leader posts no other job.
      if (Atomics.load(words, OPEN_JOB) === last) this.work(kernels, thread, threads, last);
      Atomics.sub(words, JOINED, 1);
      this.wake(JOINED);
    }
  }

  private work(kernels: readonly Kernel[], thread: number, threads: number, job: number): void {
    const { words } = this;
    const kernel = kernels[words[KERNEL]];
    const grain = words[GRAIN];
    const call = [0, 0, SCRATCH_ADDRESS + thread * SCRATCH_BYTES, 0];
    for (let index = 0; index < words[ARGUMENT_COUNT]; index++) call.push(this.parameters[index]);
    let start = 0;
    let firstItem = 0;
    for (let stage = 0; stage < words[STAGE_COUNT]; stage++) {
      const end = words[STAGE_ENDS + stage];
      const items = Math.ceil((end - start) / grain);
      const home = Math.floor((items * thread) / threads);
      const own = Math.floor((items * (thread + 1)) / threads) - home;
      let done = 0;
      for (let step = 0; step < items; step++) {
        // First its own part; then backwards from there, to meet its neighbour at the far end of theirs.
        const item = step < own ? home + step : (home + own - 1 - step + items) % items;
        const claim = CLAIMS + firstItem + item;
        if (words[claim] === job || Atomics.exchange(words, claim, job) === job) continue;
        call[0] = start + item * grain;
        call[1] = Math.min(end, call[0] + grain);
        call[3] = RESULTS_ADDRESS + 8 * RESULTS_PER_ITEM * (firstItem + item);
        try {
          kernel(...call);
        } catch {
          // The item still counts as done: the leader reports the fault, instead of waiting for ever.
          words[FAILED] = 1 + thread;
        }
        done++;
      }
      if (thread > 0) Atomics.add(words, ITEMS_BY_WORKERS, done);
      start = end;
      firstItem += items;
      if (done > 0 && Atomics.add(words, ITEMS_DONE, done) + done === firstItem) this.wake(ITEMS_DONE);
      this.waitUntil(ITEMS_DONE, (total) => total >= firstItem);
    }
  }

  private waitUntil(word: number, holds: (value: number) => boolean): number {
    const { words } = this;
    for (let spins = 0; ; spins++) {
      const value = Atomics.load(words, word);
      if (holds(value)) return value;
      if (spins < tuning.threads.spins) continue;
      Atomics.add(words, SLEEPERS, 1);
      Atomics.wait(words, word, value);
      Atomics.sub(words, SLEEPERS, 1);
    }
  }

  private wake(word: number): void {
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, word);
  }
}

/** The kernels of a module, in the order of their bindings. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernel[] {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return KERNEL_NAMES.map((name) => exports[name] as Kernel);
}

/** A worker's whole life. `script` makes its part in `ThreadPool.runScript`: a kernel that is written in JavaScript. */
export function serve(
  { module, memory, control, thread, threads }: WorkerData,
  onReady: () => void,
  script: (memory: WebAssembly.Memory) => Kernel,
): never {
  const kernels = [...instantiate(module, memory), script(memory)];
  onReady();
  return new JobControl(control).serve(kernels, thread, threads);
}
