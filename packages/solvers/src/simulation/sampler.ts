// Makes the runs of a stage: on the threads, or on the workers of a queue. How a stage is cut into batches does not
// depend on either, and the batches are merged in order. So neither does any result.
import { Interruption } from "@sojourn/bdd";
import { type Monitor, type Progress, tuning } from "../core/index.js";
import type { Workspace } from "../runtime/index.js";
import { describe, recordSize, runBatch, type Stage, TALLIES } from "./runs/batch.js";
import { type Experiment, widthOf } from "./runs/experiment.js";
import { Process, type Program } from "./runs/process.js";
import { Tally } from "./runs/tally.js";

/** What a queue's client knows of a simulation, which each job retraces. */
export interface Division {
  /** For each stage so far, the records of its batches. One that has none was given up at the time limit. */
  readonly known: readonly (readonly (readonly number[])[])[];
  /** Asks for the kth of n equal parts of the next stage. */
  readonly part?: readonly [k: number, n: number];
}

/** Why a job has stopped short: a stage of so many parts is missing, or it has made the part that it was asked for. */
export type Pending = { readonly known: Division["known"]; readonly parts: number } | { readonly records: number[][] };

export interface SamplerOptions {
  readonly workspace: Workspace;
  readonly monitor?: Monitor;
  readonly division?: Division & { onPending(pending: Pending): void };
}

export interface Outcome {
  readonly events: number;
  readonly work: number;
  readonly tallies: readonly Tally[];
}

/** Bounds the memory of a stage that has thousands of measures. */
const MOST_NUMBERS = 2 ** 20;

export class Sampler {
  /** What the monitor hears while runs are made. */
  progress: Progress = { phase: "simulating" };
  private readonly processes = new WeakMap<Program, Process>();
  /** One record for each stage so far, if there is a division. */
  private readonly known: number[][][] = [];
  private isPending = false;

  constructor(private readonly options: SamplerOptions) {}

  processOf(program: Program): Process {
    const process = this.processes.get(program) ?? new Process(program);
    this.processes.set(program, process);
    process.tick = () => this.options.monitor?.progress(this.progress);
    return process;
  }

  /** `forecast` is about how much work the runs will take. */
  sample(program: Program, experiment: Experiment, firstRun: number, runs: number, forecast: number): Outcome {
    const { batchWork, mostBatches, partWork } = tuning.simulation;
    const most = Math.min(runs, mostBatches, MOST_NUMBERS / recordSize(experiment));
    const stage = {
      experiment,
      firstRun,
      runs,
      batches: Math.max(1, Math.floor(Math.min(forecast / batchWork, most))),
    };
    const records = this.recordsOf(program, stage, Math.min(stage.batches, Math.floor(forecast / partWork)));
    const tallies = Array.from({ length: widthOf(experiment) }, (_, at) => {
      const [tally, ...others] = records.map((record) => Tally.read(record, TALLIES + at * Tally.SIZE));
      for (const other of others) tally.merge(other);
      return tally;
    });
    const [events, work] = [0, 1].map((at) => records.reduce((sum, record) => sum + record[at], 0));
    if (this.options.division) this.known.push([[events, work, ...tallies.flatMap(({ numbers }) => numbers)]]);
    return { events, work, tallies };
  }

  private recordsOf(program: Program, stage: Stage, parts: number): readonly (readonly number[])[] {
    const { division } = this.options;
    const { known } = this;
    const { batches } = stage;
    const given = division?.known[known.length];
    if (given?.length) return given;
    if (given) {
      known.push([]);
      throw new Interruption("The time limit was reached.", "time-limit");
    }
    if (!this.isPending) {
      if (!division || parts <= 1) return this.run(program, stage, 0, batches);
      const [k, n] = division.part ?? [];
      if (k === undefined || n === undefined) division.onPending({ known, parts });
      else {
        const [first, end] = [k, k + 1].map((cut) => Math.floor((batches * cut) / n));
        division.onPending({ records: this.run(program, stage, first, end) });
      }
      this.isPending = true;
    }
    throw new Interruption("The simulation was stopped.", "interrupted");
  }

  private run(program: Program, stage: Stage, first: number, end: number): number[][] {
    const process = this.processOf(program);
    process.tick();
    const isShared = this.options.workspace.pool.threads > 1 && end - first >= tuning.simulation.leastSharedBatches;
    const shared = isShared ? this.share(process, stage, first, end) : [];
    // What a thread has left unfinished has met a fault. The first fault in the order of the runs is reported.
    return Array.from({ length: end - first }, (_, at) => shared[at] ?? runBatch(process, stage, first + at));
  }

  private share(process: Process, stage: Stage, first: number, end: number): (number[] | undefined)[] {
    const { workspace } = this.options;
    const size = recordSize(stage.experiment);
    const bytes = new TextEncoder().encode(describe(stage, process.program.source));
    using arena = workspace.arena();
    const text = arena.records(bytes.length);
    new Uint8Array(text.buffer, text.byteOffset, bytes.length).set(bytes);
    const records = arena.vector(1 + end * size);
    let interruption: { readonly error: unknown } | undefined;
    const { tick } = process;
    process.tick = () => {
      try {
        tick();
      } catch (error) {
        interruption = { error };
      }
      if (interruption || records[0] !== 0) throw new Error("The stage is stopped.");
    };
    const own = (item: number): void => {
      try {
        if (records[0] === 0) records.set(runBatch(process, stage, first + item), 1 + (first + item) * size);
      } catch {
        records[0] = 1;
      }
    };
    workspace.pool.runScript(own, end - first, [first, text.byteOffset, bytes.length, records.byteOffset]);
    process.tick = tick;
    if (interruption) throw interruption.error;
    return Array.from({ length: end - first }, (_, item) => {
      const record = [...records.subarray(1 + (first + item) * size, 1 + (first + item + 1) * size)];
      return Tally.read(record, TALLIES).count > 0 ? record : undefined;
    });
  }
}
