// The rows of an answer, and the judgement that makes a finding a row. Rows are plain data, to cross threads and queues.
import { Interruption, OutOfReachError, type Refusal } from "@sojourn/bdd";
import { InputError } from "@sojourn/models";
import { type Accuracy, type ErrorKind, type Provenance, type Stats, tolerance, UNDERFLOW } from "@sojourn/solvers";
import { intervalOf, OVERFLOW, type Reading } from "./reading.js";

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
  /** The size is absolute. A Boolean has no error. A simulation's interval holds the value with the probability `level`. */
  readonly error?: { readonly kind: ErrorKind | "confidence"; readonly size: number; readonly level?: number };
  readonly method: string;
  readonly seconds: number;
  readonly stats: Stats;
  readonly warnings?: readonly string[];
  /** What `filter(print, ...)` lists. */
  readonly states?: readonly { readonly state: string; readonly value: number | boolean; readonly error?: number }[];
  /** With `everyState`: by state, in the order of `space.valuations(space.reachable)`. A Boolean is 0 or 1. */
  readonly vector?: { readonly values: Float64Array; readonly errors: Float64Array; readonly isBoolean: boolean };
}

/** A row that has no value. The other rows stand. */
export interface Failure extends RowHead {
  readonly failure: { readonly kind: "input" | "out-of-reach"; readonly message: string } & Partial<Refusal>;
}

export type Row = Result | Failure;

/** A row before the session has timed it. */
export type Draft = Omit<Result, "seconds"> | Failure;

/** What was found for a row. */
export interface Finding extends Provenance, Pick<Result, "states" | "vector"> {
  /** A Boolean, one number, or the two ends of a range. */
  readonly readings: boolean | readonly Reading[];
  readonly kind: ErrorKind;
  /** What the readings are held to. */
  readonly accuracy: Accuracy;
  readonly warnings?: readonly string[];
  /** The size of the gains and losses that offset each other in the readings. */
  readonly cancellation?: number;
  /** Where the value lies by its nature. */
  readonly domain?: readonly [low: number, high: number];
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
  if (!(error instanceof OutOfReachError || error instanceof Interruption)) throw error;
  return { ...head, failure: { kind: "out-of-reach", message: error.message, ...error.refusal } };
}

/** The greatest ratio of an error to the one that is allowed. */
export function excessOf({ readings, accuracy }: Pick<Finding, "readings" | "accuracy">): number {
  if (typeof readings === "boolean") return 0;
  return Math.max(...readings.map((reading) => excessIn(reading, accuracy)));
}

function excessIn({ value, error }: Reading, accuracy: Accuracy): number {
  return error === 0 || error === Infinity ? error : error / tolerance(accuracy, value);
}

export const missedEpsilon = (error: number): string => `epsilon was not reached: the error is ${error.toPrecision(2)}`;

type Interval = NonNullable<Refusal["interval"]>;

/** Where a finding proves the value to lie, unless that says no more than its domain. */
export function provedInterval({ readings, kind, domain = [-Infinity, Infinity] }: Finding): Interval | undefined {
  const ends = typeof readings === "boolean" || kind !== "bound" ? [] : readings.flatMap(intervalOf);
  const interval = [Math.max(domain[0], Math.min(...ends)), Math.min(domain[1], Math.max(...ends))] as const;
  return ends.length === 0 || interval.every((end, side) => end === domain[side]) ? undefined : interval;
}

/** The refusal of a finding without a sure digit, with the interval that was proved. */
export function refusalOf(finding: Finding, cause: string, refusal: Refusal): OutOfReachError {
  const interval = provedInterval(finding);
  if (!interval) return new OutOfReachError(cause, refusal);
  return new OutOfReachError(withInterval(cause, interval), { ...refusal, interval });
}

/** Adds an interval to a refusal that has none of its own. */
export function narrowed(row: Failure, interval: Interval | undefined): Failure {
  const { failure } = row;
  if (!interval || failure.kind !== "out-of-reach" || failure.interval) return row;
  return { ...row, failure: { ...failure, message: withInterval(failure.message, interval), interval } };
}

function withInterval(cause: string, interval: Interval): string {
  const [low, high] = roundedOutwards(interval);
  const where = high === Infinity ? `above ${low}` : low === -Infinity ? `below ${high}` : `between ${low} and ${high}`;
  return cause.replace(/\.?$/m, () => `. The value is proved to lie ${where}.`);
}

/** With three digits, and as many more as the two ends have in common. */
export function roundedOutwards([low, high]: Interval): Interval {
  const common = Math.floor(Math.log10(Math.max(-low, high) / (high - low)));
  const digits = Math.min(15, 3 + Math.max(0, common || 0));
  const rounded = (end: number, outwards: 1 | -1): number => {
    const nearest = Number(end.toPrecision(digits));
    if (!(outwards * (nearest - end) < 0)) return nearest;
    const unit = 10 ** (Math.floor(Math.log10(Math.abs(end))) + 1 - digits);
    return Number((nearest + outwards * unit).toPrecision(digits));
  };
  return [rounded(low, -1), rounded(high, 1)];
}

export const isInformative = (finding: Finding): boolean =>
  typeof finding.readings === "boolean" || finding.readings.every((reading) => saysAnything(reading, finding));

/** Whether some digit is sure, or it is as near to 0 as underflow or cancellation lets one tell. */
function saysAnything({ value, error }: Reading, { accuracy, cancellation = 0 }: Finding): boolean {
  const floor = Math.max(UNDERFLOW, accuracy.absolute ? accuracy.epsilon : accuracy.epsilon * cancellation);
  return error < Math.abs(value) || error <= floor;
}

function resultOf(head: RowHead, finding: Finding): Draft {
  const { readings, kind, method, stats, states, vector } = finding;
  const shortfalls =
    typeof readings === "boolean" || kind === "unknown" ? [] : readings.flatMap((one) => shortfallOf(one, finding));
  const warnings =
    shortfalls.length > 0 ? [...new Set([...(finding.warnings ?? []), ...shortfalls])] : finding.warnings;
  const rest = {
    method,
    stats,
    ...(states && { states }),
    ...(vector && { vector }),
    ...(warnings?.length && { warnings }),
  };
  // Spreading the head takes ten times as long, which a hundred thousand rows feel.
  return Object.assign({}, head, typeof readings === "boolean" ? { value: readings } : numbersOf(readings, kind), rest);
}

function numbersOf([low, high]: readonly Reading[], kind: ErrorKind): Pick<Result, "value" | "error"> {
  return {
    value: high ? [low.value, high.value] : low.value,
    error: { kind, size: Math.max(low.error, high?.error ?? 0) },
  };
}

/** A value that misses epsilon is given with a warning if it says anything, and is refused if not. */
function shortfallOf(reading: Reading, finding: Finding): string[] {
  const { value, error } = reading;
  const { accuracy, cancellation = 0 } = finding;
  if (excessIn(reading, accuracy) <= 1) return [];
  const size = error.toPrecision(2);
  if (error === Infinity && Math.abs(value) >= OVERFLOW) {
    throw refusalOf(finding, "The value, or a part of it, is beyond the range of double precision.", {
      reason: "range",
    });
  }
  if (!saysAnything(reading, finding)) {
    const cause = `No digit of the value is sure: it is ${value.toPrecision(2)} ± ${size}.`;
    throw refusalOf(finding, cause, { reason: "accuracy", setting: accuracy.absolute ? "epsilon" : "absolute" });
  }
  if (error <= UNDERFLOW) return ["the value is too small for double precision to hold all its digits"];
  if (error > accuracy.epsilon * cancellation) return [missedEpsilon(error)];
  return [
    `gains and losses of about ${cancellation.toPrecision(2)} cancel, so only the absolute error is small: ${size}`,
  ];
}
