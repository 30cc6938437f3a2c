import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import binary from "../../generated/kernels.js";
import teammate from "../../generated/teammate.js";
import {
  Board,
  instantiate,
  type Kernel,
  MOST_ITEMS,
  RESULTS_ADDRESS,
  RESULTS_PER_ITEM,
  SCRATCH_ADDRESS,
  SCRATCH_BYTES,
} from "./board.js";

/** A number, or an array in the workspace's memory, which the kernel receives as its address. Undefined is address 0. */
export type KernelArgument = number | ArrayBufferView | undefined;

/** Units of work (elements, pages, rows) that a kernel can take in any order. */
export interface Job {
  /** Their number; or the ends of stages, each of which must be finished before the next begins. */
  readonly units: number | Int32Array;
  /** About how many multiplications the whole job takes. */
  readonly cost: number;
}

/** A job of some tens of microseconds is worth sharing. */
const LEAST_SHARED_COST = 30_000;
/**
 * What it costs to claim and call an item. The wait at the end of a stage is about one item long, so the two are least
 * when the number of items is the root of the stage's cost over this.
 */
const ITEM_OVERHEAD = 400;
const MOST_ITEMS_PER_STAGE = 256;
/** Teammates start once this much work (some milliseconds) could have been shared. */
const START_COST = 1e7;

/** Runs kernels on the threads. How a job is cut does not depend on their number, so neither does any result. */
export class Team implements Disposable {
  readonly threads: number;
  private readonly module = new WebAssembly.Module(Buffer.from(binary, "base64"));
  private readonly positions: Map<string, number>;
  private readonly kernels: Kernel[];
  private readonly board = new Board();
  private readonly results: Float64Array;
  private readonly teammates: Worker[] = [];
  private sharedCost = 0;
  private items = 0;

  /** The memory must hold `Team.reservedBytes(threads)`. */
  constructor(
    private readonly memory: WebAssembly.Memory,
    threads: number | undefined,
  ) {
    this.threads = usableThreads(threads);
    const kernels = instantiate(this.module, memory);
    this.positions = new Map([...kernels.keys()].map((name, position) => [name, position]));
    this.kernels = [...kernels.values()];
    this.results = new Float64Array(memory.buffer, RESULTS_ADDRESS, RESULTS_PER_ITEM * MOST_ITEMS);
  }

  /** The bytes at the bottom of the memory that the team keeps for itself. */
  static reservedBytes(threads: number | undefined): number {
    return SCRATCH_ADDRESS + usableThreads(threads) * SCRATCH_BYTES;
  }

  /** Runs a kernel of assembly/index.ts over all units of a job. */
  run(name: string, { units, cost }: Job, ...parameters: KernelArgument[]): this {
    const kernel = this.positions.get(name);
    if (kernel === undefined) throw new Error(`There is no kernel "${name}".`);
    const numbers = parameters.map((value) => (typeof value === "number" ? value : (value?.byteOffset ?? 0)));
    const stageEnds = typeof units === "number" ? [units] : units;
    const stages = stageEnds.length;
    const total = stageEnds[stages - 1];
    if (cost < LEAST_SHARED_COST || total === 1) {
      this.items = 1;
      this.kernels[kernel](0, total, SCRATCH_ADDRESS, RESULTS_ADDRESS, ...numbers);
      return this;
    }
    const perStage = Math.min(Math.sqrt(cost / stages / ITEM_OVERHEAD), MOST_ITEMS_PER_STAGE, MOST_ITEMS / stages - 1);
    const grain = Math.max(1, Math.ceil(total / (stages * perStage)));
    this.items = 0;
    for (let stage = 0; stage < stages; stage++) {
      this.items += Math.ceil((stageEnds[stage] - (stage > 0 ? stageEnds[stage - 1] : 0)) / grain);
    }
    this.sharedCost += cost;
    if (this.sharedCost >= START_COST) this.start();
    this.board.lead(this.kernels, this.threads, kernel, stageEnds, grain, numbers);
    return this;
  }

  /** The sum, in a fixed order, of what the items of the last job reported as their result number `slot`. */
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

  /** Starts the teammates, if they are not running yet. They join in when they are ready. */
  start(): void {
    const { module, memory, threads } = this;
    for (let thread = this.teammates.length + 1; thread < threads; thread++) {
      const workerData = { module, memory, board: this.board.buffer, thread, threads };
      const worker = new Worker(teammate, { eval: true, workerData, execArgv: [] });
      // A teammate that cannot start only leaves more to the others.
      worker.on("error", () => {}).unref();
      this.teammates.push(worker);
    }
  }

  [Symbol.dispose](): void {
    for (const worker of this.teammates.splice(0)) void worker.terminate();
  }
}

/** More threads than cores would only take turns. */
function usableThreads(wanted: number | undefined): number {
  return Math.max(1, Math.min(wanted ?? Number.POSITIVE_INFINITY, availableParallelism()));
}
