// A batch is some consecutive runs of an experiment. This is all that a worker thread needs of simulation.
import { biasingRunner } from "./biasing.js";
import { type Experiment, type Runner, widthOf } from "./experiment.js";
import { plainRunner } from "./plain.js";
import { Process } from "./process.js";
import { splittingRunner } from "./splitting.js";
import { Tally } from "./tally.js";

/** Some runs of an experiment, cut into batches. */
export interface Stage {
  readonly experiment: Experiment;
  readonly firstRun: number;
  readonly runs: number;
  readonly batches: number;
}

/** The record of a batch is its events and its work, and from here on the tallies. */
export const TALLIES = 2;
export const recordSize = (experiment: Experiment): number => TALLIES + Tally.SIZE * widthOf(experiment);

function runnerOf(process: Process, experiment: Experiment): Runner {
  const { technique } = experiment;
  if (technique.name === "plain") return plainRunner(process, experiment, technique.cuts);
  return technique.name === "splitting"
    ? splittingRunner(process, experiment, technique)
    : biasingRunner(process, experiment, technique);
}

export function runBatch(process: Process, { experiment, firstRun, runs, batches }: Stage, batch: number): number[] {
  const { seed, stream, starts } = experiment;
  const [first, end] = [batch, batch + 1].map((cut) => firstRun + Math.floor((runs * cut) / batches));
  const run = runnerOf(process, experiment);
  const values = new Float64Array(widthOf(experiment));
  const tallies = Array.from(values, () => new Tally());
  const { allEvents, work } = process;
  for (let number = first; number < end; number++) {
    process.random.seek(seed, stream, number);
    process.start(starts);
    run(values);
    for (let at = 0; at < values.length; at++) {
      tallies[at].add(values[at]);
      values[at] = 0;
    }
  }
  return [process.allEvents - allEvents, process.work - work, ...tallies.flatMap(({ numbers }) => numbers)];
}

/** A stage and its program as text. JSON has no infinity. */
export const describe = (stage: Stage, source: string): string =>
  JSON.stringify({ stage, source }, (_, value) => (value === Infinity ? "Infinity" : value));

/**
 * The kernel with which a worker takes batches. The text of a stage lies at `text`. At `records` lies a number that is
 * set to stop all threads, and then the record of each batch, which stays 0 if it is not finished.
 */
export function batchKernel(memory: WebAssembly.Memory) {
  let known: { readonly job: number; readonly stage: Stage; readonly process: Process } | undefined;
  const fail = (): never => {
    throw new Error("The leading thread repeats this batch, and reports the fault.");
  };
  return (item: number, _end: number, _scratch: number, _result: number, ...rest: number[]): void => {
    const [job, first, text, bytes, records] = rest;
    const batch = first + item;
    const shared = new Float64Array(memory.buffer, records);
    try {
      if (known?.job !== job) {
        const json = new TextDecoder().decode(new Uint8Array(memory.buffer, text, bytes).slice());
        const { stage, source } = JSON.parse(json, (_, value) => (value === "Infinity" ? Infinity : value));
        const process =
          known && known.process.program.source === source ? known.process : new Process({ source, fail });
        known = { job, stage, process };
      }
      known.process.tick = () => shared[0] === 0 || fail();
      known.process.tick();
      const record = runBatch(known.process, known.stage, batch);
      shared.set(record, 1 + batch * record.length);
    } catch {
      shared[0] = 1;
    }
  };
}
