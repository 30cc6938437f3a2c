// The rows of an answer, and the judgement that makes a finding a row. Rows are plain data, to cross threads and queues.
import { OutOfReachError, type Refusal } from "@sojourn/bdd";
import { InputError } from "@sojourn/models";
import { type Accuracy, type ErrorKind, type Provenance, type Stats, tolerance, UNDERFLOW } from "@sojourn/solvers";
import type { Reading } from "./reading.js";

export interface RowHead {
  readonly measure: string;
  /** The constants that were given from outside. */
  readonly constants?: Readonly<Record<string, number | boolean>>;
  readonly time?: number;
  readonly bound?: number;
  readonly level?: number;
}

export interface Result extends RowHead {
  /** With several initial states and no filter, the least and the greatest value. */
  readonly value: number | boolean | readonly [number, number];
  /** The size is absolute. A Boolean has no error. */
  readonly error?: { readonly kind: ErrorKind; readonly size: number };
  readonly method: string;
  readonly seconds: number;
  readonly stats: Stats;
  readonly warnings?: readonly string[];
  /** What `filter(print, ...)` lists. */
  readonly states?: readonly { readonly state: string; readonly value: number | boolean; readonly error?: number }[];
}

/** A row that has no value. The other rows stand. */
export interface Failure extends RowHead {
  readonly failure: { readonly kind: "input" | "out-of-reach"; readonly message: string } & Partial<Refusal>;
}

export type Row = Result | Failure;

/** A row before the session has timed it. */
export type Draft = Omit<Result, "seconds"> | Failure;

/** What was found for a row. */
export interface Finding extends Provenance, Pick<Result, "states"> {
  /** A Boolean, one number, or the two ends of a range. */
  readonly readings: boolean | readonly Reading[];
  readonly kind: ErrorKind;
  /** What the readings are held to. */
  readonly accuracy: Accuracy;
  readonly warnings?: readonly string[];
}

export function draftOf(head: RowHead, find: () => Finding): Draft {
  try {
    return resultOf(head, find());
  } catch (error) {
    return failureOf(head, error);
  }
}

/** The row for an error that is the input's or the problem's fault. Any other error is a bug, and is passed on. */
export function failureOf(head: RowHead, error: unknown): Failure {
  if (error instanceof InputError) return { ...head, failure: { kind: "input", message: error.message } };
  if (!(error instanceof OutOfReachError)) throw error;
  return { ...head, failure: { kind: "out-of-reach", message: error.message, ...error.refusal } };
}

/** The greatest ratio of an error to the one that is allowed. */
export function excessOf({ readings, accuracy }: Pick<Finding, "readings" | "accuracy">): number {
  if (typeof readings === "boolean") return 0;
  const excess = ({ value, error }: Reading): number =>
    error === 0 || error === Infinity ? error : error / tolerance(accuracy, value);
  return Math.max(...readings.map(excess));
}

export const missedEpsilon = (error: number): string => `epsilon was not reached: the error is ${error.toPrecision(2)}`;

function resultOf(head: RowHead, { readings, kind, accuracy, method, stats, states, warnings = [] }: Finding): Draft {
  const isJudged = typeof readings !== "boolean" && kind !== "unknown";
  const all = new Set([...warnings, ...(isJudged ? readings.flatMap((one) => shortfallOf(one, accuracy)) : [])]);
  const rest = { method, stats, ...(states && { states }), ...(all.size > 0 && { warnings: [...all] }) };
  if (typeof readings === "boolean") return { ...head, value: readings, ...rest };
  const [low, high] = readings;
  const error = { kind, size: Math.max(low.error, high?.error ?? 0) };
  return { ...head, value: high ? [low.value, high.value] : low.value, error, ...rest };
}

/** A value that misses epsilon is given with a warning if some digit is sure, and is refused if none is. */
function shortfallOf(reading: Reading, accuracy: Accuracy): string[] {
  const { value, error } = reading;
  if (excessOf({ readings: [reading], accuracy }) <= 1) return [];
  if (error < UNDERFLOW) return ["the value is too small for double precision to hold all its digits"];
  if (error < Math.abs(value)) return [missedEpsilon(error)];
  throw new OutOfReachError(`No digit of the value is sure: it is ${value.toPrecision(2)} ± ${error.toPrecision(2)}.`, {
    reason: "accuracy",
    setting: accuracy.absolute ? "epsilon" : "absolute",
  });
}
