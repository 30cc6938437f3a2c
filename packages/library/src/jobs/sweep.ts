// From a question with lists of constants to jobs, and from jobs to outcomes.

import type { Result, Row, TraceStep } from "@sojourn/checker";
import { type GivenConstants, InputError } from "@sojourn/models";
import type { Explanation, Progress } from "@sojourn/solvers";
import { faultsIn } from "./faults.js";
import type { Fault, Job, Observer, Outline, Runner } from "./job.js";
import { ModelText } from "./model-text.js";

/** The values that each constant takes. */
export type Sweep = ReadonlyMap<string, readonly GivenConstants[string][]>;

/** Far more than anyone can read or plot, so a larger sweep is taken for a slip in a step. */
export const MAX_POINTS = 1_000_000;

/** A job with what tells it apart from the others of its sweep. */
interface Part {
  readonly job: Job;
  /** The constants that all points of the job share. */
  readonly constants: GivenConstants;
}

export interface Plan extends Iterable<Part> {
  readonly size: number;
}

export interface Outcome {
  readonly constants: GivenConstants;
  /** The method that was asked for. */
  readonly method: string | undefined;
  summary?: Outline;
  readonly rows: Row[];
  trace?: readonly TraceStep[];
  /** About the question as a whole. */
  readonly warnings: string[];
  fault?: Fault;
  hasEnded?: boolean;
}

function countPoints(sweep: Sweep): number {
  return [...sweep.values()].reduce((count, values) => count * values.length, 1);
}

/** Every combination, the last constant changing fastest. */
export function* pointsOf(sweep: Sweep): Generator<GivenConstants> {
  const [first, ...rest] = sweep;
  if (!first) return yield {};
  for (const value of first[1]) for (const point of pointsOf(new Map(rest))) yield { [first[0]]: value, ...point };
}

/** One job for each method and each model that has to be built. */
export function planSweep(template: Omit<Job, "points">, sweep: Sweep, methods: readonly (string | undefined)[]): Plan {
  const points = countPoints(sweep);
  if (points > MAX_POINTS) throw new InputError(`the sweep has ${points} points; the limit is ${MAX_POINTS}`);
  // Parsing here finds a fault of the text or a misspelt constant once, instead of at every point.
  const [first] = pointsOf(sweep);
  const shaping = points > 1 ? new ModelText(template.files).bind(first, template.question).constants : first;
  const isShared = ([name, values]: [string, readonly unknown[]]) =>
    values.length === 1 || Object.hasOwn(shaping, name);
  const shared = new Map([...sweep].filter(isShared));
  return {
    size: countPoints(shared) * methods.length,
    *[Symbol.iterator]() {
      for (const constants of pointsOf(shared)) {
        const rest = new Map([...sweep].map(([name, values]) => [name, shared.has(name) ? [constants[name]] : values]));
        const points = [...pointsOf(rest)];
        for (const method of methods) {
          yield { constants, job: { ...template, points, settings: { ...template.settings, method } } };
        }
      }
    },
  };
}

/**
 * A row arrives with copies of its own of all that it holds. The rows of a curve differ in little but their numbers, so
 * each takes what is equal from the last row of its measure.
 */
function sharing(): (row: Row) => Row {
  const latest = new Map<string, Result>();
  const isEqual = (a: object | undefined, b: object | undefined) => JSON.stringify(a) === JSON.stringify(b);
  return (row) => {
    if ("failure" in row) return row;
    const { measure, method, stats, warnings, error } = latest.get(row.measure) ?? row;
    Object.assign(row, { measure }, method === row.method && { method }, isEqual(stats, row.stats) && { stats });
    if (warnings && isEqual(warnings, row.warnings)) Object.assign(row, { warnings });
    if (error && error.kind === row.error?.kind) Object.assign(row.error, { kind: error.kind });
    latest.set(measure, row);
    return row;
  };
}

interface SweepObserver extends Pick<Observer, "signal" | "interruption"> {
  /** Called in the order of the plan. The outcome fills as its job runs. */
  onStart(outcome: Outcome): void;
  onProgress(progress: Progress): void;
  onExplain(explanation: Explanation, outcome: Outcome): void;
  onEnd(outcome: Outcome): void;
}

/** Keeps the runner full. Jobs are made only as they are needed. */
export async function runSweep(plan: Plan, runner: Runner, observer: SweepObserver): Promise<void> {
  const parts = plan[Symbol.iterator]();
  const stop = new AbortController();
  const lane = async () => {
    const signal = AbortSignal.any([observer.signal, stop.signal]);
    for (let next = parts.next(); !next.done && !observer.interruption?.aborted; next = parts.next()) {
      signal.throwIfAborted();
      const { job, constants } = next.value;
      const outcome: Outcome = { constants, method: job.settings.method, rows: [], warnings: [] };
      const share = sharing();
      observer.onStart(outcome);
      await runner.run(job, {
        signal,
        interruption: observer.interruption,
        onProgress: observer.onProgress,
        onFinding(finding) {
          // That work was interrupted is no news, unless it has proved something.
          if (faultsIn(finding).some(({ reason, interval }) => reason === "interrupted" && !interval)) return;
          if ("row" in finding) outcome.rows.push(share(finding.row));
          else if ("warning" in finding) outcome.warnings.push(finding.warning);
          else if ("explanation" in finding) observer.onExplain(finding.explanation, outcome);
          else Object.assign(outcome, finding);
        },
      });
      outcome.hasEnded = true;
      observer.onEnd(outcome);
    }
  };
  const lanes = Array.from({ length: Math.min(runner.capacity, plan.size) }, lane);
  await Promise.all(lanes.map((running) => running.catch((error) => stop.abort(error))));
  if (stop.signal.aborted) throw stop.signal.reason;
}
