// From a measure to its row: refinement until epsilon is met, failures as rows, and the order of the work.
import { type Diagram, OutOfReachError } from "@sojourn/bdd";
import { type Formula, InputError } from "@sojourn/models";
import { type Accuracy, tolerance, UNDERFLOW } from "@sojourn/solvers";
import { type Context, Trace } from "./context.js";
import { extreme, isSingle } from "./filters.js";
import type { Numerics } from "./numerics.js";
import { type Deferred, failing, type Quantity, type Reading, Undecided } from "./quantity.js";
import type { Failure, Result, Row, RowHead } from "./question.js";
import { LEAST_EPSILON } from "./settings.js";

/** A Boolean, one number, or the two ends of a range. */
export interface Finding extends Pick<Result, "states"> {
  readonly readings: boolean | readonly Reading[];
  /** What the readings are held to, if that is not what was asked for. */
  readonly accuracy?: Accuracy;
}

/** A row that is yet to be computed. `prepare` poses the numerical problems, and its result solves them. */
export type Task = { readonly head: RowHead } & (
  | { readonly prepare: (context: Context) => Deferred<Finding>; readonly formula?: Formula }
  | { readonly error: InputError }
);

/** Makes a task's row without the state space, which `cause` says is too large. */
export type Rescue = (head: RowHead, formula: Formula | undefined, cause: OutOfReachError) => Row;

/** By how much epsilon shrinks for a threshold that is still open. */
const REFINEMENT = 1e-3;
/** Tasks that wait together. Each holds a few kilobytes, and a sweep can have a million. */
const MOST_POSED = 20_000;

/** The value in one state, or the range over several. */
export function readingsIn(context: Context, quantity: Quantity, states: Diagram): Reading[] {
  const ends = isSingle(context.space, states) ? (["min"] as const) : (["min", "max"] as const);
  return ends.map((end) => extreme(context, end, quantity, states));
}

/** The row for an error that is the input's or the problem's fault. Any other error is a bug, and is passed on. */
export function failureOf(head: RowHead, error: unknown): Failure {
  if (error instanceof InputError) return { ...head, failure: { kind: "input", message: error.message } };
  if (!(error instanceof OutOfReachError)) throw error;
  return { ...head, failure: { kind: "out-of-reach", message: error.message, ...error.refusal } };
}

/** Many tasks pose their problems before the first is solved, so that they can share the work. */
export function* rowsOf(tasks: Iterable<Task>, numericsOf: Deferred<Numerics>, rescue?: Rescue): Generator<Row> {
  let started = 0;
  const start = (task: Task): Deferred<Row> => {
    if ("error" in task) return () => failureOf(task.head, task.error);
    let numerics: Numerics;
    try {
      numerics = numericsOf();
    } catch (error) {
      if (rescue && error instanceof OutOfReachError) return () => rescue(task.head, task.formula, error);
      throw error;
    }
    started ||= performance.now();
    const first = pose(task.prepare, numerics, numerics.accuracy);
    return () => {
      try {
        const result = refine(first, task.prepare, numerics);
        return { ...task.head, ...result, seconds: (performance.now() - started) / 1000 };
      } catch (error) {
        if (rescue && error instanceof OutOfReachError && error.refusal.reason.startsWith("memory"))
          return rescue(task.head, task.formula, error);
        return failureOf(task.head, error);
      }
    };
  };
  const posed: Deferred<Row>[] = [];
  function* finish(): Generator<Row> {
    for (const row of posed.splice(0)) {
      yield row();
      started = performance.now();
    }
  }
  for (const task of tasks) if (posed.push(start(task)) === MOST_POSED) yield* finish();
  yield* finish();
}

interface Attempt {
  readonly trace: Trace;
  readonly finish: Deferred<Finding>;
}

type Prepare = (context: Context) => Deferred<Finding>;

function pose(prepare: Prepare, numerics: Numerics, accuracy: Accuracy): Attempt {
  const { space, graph } = numerics;
  const { manager, reachable } = space;
  const trace = new Trace();
  try {
    return { trace, finish: prepare({ space, manager, reachable, graph, numerics, accuracy, trace }) };
  } catch (error) {
    return { trace, finish: failing(error) };
  }
}

/** Solves again with a smaller epsilon while a threshold is open, or while arithmetic has let the error grow. */
function refine(first: Attempt, prepare: Prepare, numerics: Numerics): Omit<Result, keyof RowHead | "seconds"> {
  const { accuracy } = numerics;
  let best: { finding: Finding; trace: Trace } | undefined;
  let undecided: Undecided | undefined;
  for (let { trace, finish } = first, { epsilon } = accuracy; ; ) {
    let shrink = REFINEMENT;
    try {
      best = { finding: finish(), trace };
      if (trace.isAbsolute) best.finding = { accuracy: { ...accuracy, absolute: true }, ...best.finding };
      const excess = excessOf(best.finding, best.finding.accuracy ?? accuracy);
      if (excess <= 1) break;
      shrink = Math.max(0.25 / excess, REFINEMENT ** 2);
    } catch (error) {
      if (error instanceof Undecided) undecided = error;
      else if (error instanceof OutOfReachError && (best || undecided)) break;
      else throw error;
    }
    if (trace.atLimit || epsilon <= LEAST_EPSILON) break;
    epsilon = Math.max(epsilon * shrink, LEAST_EPSILON);
    ({ trace, finish } = pose(prepare, numerics, { ...accuracy, epsilon }));
  }
  if (!best) throw undecided;
  return resultOf(best.finding, best.trace, accuracy);
}

/** The greatest ratio of an error to the one that is allowed. */
function excessOf({ readings }: Finding, accuracy: Accuracy): number {
  if (typeof readings === "boolean") return 0;
  return Math.max(...readings.map((reading) => excessIn(reading, accuracy)));
}

function excessIn({ value, error }: Reading, accuracy: Accuracy): number {
  return error === 0 || error === Infinity ? error : error / tolerance(accuracy, value);
}

function resultOf(finding: Finding, trace: Trace, asked: Accuracy): Omit<Result, keyof RowHead | "seconds"> {
  const { readings, accuracy = asked, ...listing } = finding;
  if (typeof readings !== "boolean" && trace.kind !== "unknown" && excessOf(finding, accuracy) > 1) {
    for (const reading of readings) judge(reading, trace, accuracy);
  }
  const rest = { ...trace.provenance, ...listing, ...(trace.warnings.size > 0 && { warnings: [...trace.warnings] }) };
  if (typeof readings === "boolean") return { value: readings, ...rest };
  const [low, high] = readings;
  const error = { kind: trace.kind, size: Math.max(low.error, high?.error ?? 0) };
  return { value: high ? [low.value, high.value] : low.value, error, ...rest };
}

/** A value that misses epsilon is given with a warning if some digit is sure, and is refused if none is. */
function judge({ value, error }: Reading, trace: Trace, accuracy: Accuracy): void {
  if (excessIn({ value, error }, accuracy) <= 1) return;
  const size = error.toPrecision(2);
  if (error < UNDERFLOW) trace.warnings.add("the value is too small for double precision to hold all its digits");
  else if (error < Math.abs(value)) trace.warnings.add(`epsilon was not reached: the error is ${size}`);
  else {
    const advice = accuracy.absolute ? "a larger --epsilon" : "--absolute, if it may be 0";
    throw new OutOfReachError(`No digit of the value is sure: it is ${value.toPrecision(2)} ± ${size}. Try ${advice}.`);
  }
}
