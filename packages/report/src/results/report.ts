// The outcomes of a command in the one shape from which tables, JSON, CSV and plots are made.

import type { Failure, Result, TraceStep } from "@sojourn/checker";
import type { Fault, Outcome, Outline } from "@sojourn/library";
import type { GivenConstants } from "@sojourn/models";
import { type Asked, withAdvice, withFlags } from "../words/advice.js";

export const rowAxes = ["time", "bound", "level"] as const;

/** It is text only for an expression that was not evaluated, as its model failed. */
export type Coordinate = GivenConstants[string];

type FailedRow = Omit<Failure, "failure" | "constants"> & {
  readonly failure: Fault;
  readonly constants?: GivenConstants;
};

export type Entry = (Result | FailedRow) & {
  /** Where the row lies: the constants that are swept, then its time, bound or level. */
  readonly at: ReadonlyMap<string, Coordinate>;
  /** The method that was asked for, where several are compared. */
  readonly asked?: string;
  /** Set on a failure that stands for all the rows of its job. */
  readonly wholeJob?: boolean;
};

interface BuiltModel {
  readonly constants: GivenConstants;
  readonly summary: Outline;
}

export interface Report extends Asked {
  /** The name of the model's file. */
  readonly name: string;
  readonly models: readonly BuiltModel[];
  readonly entries: readonly Entry[];
  readonly trace?: readonly TraceStep[];
  /** The constants that take more than one value. */
  readonly swept: readonly string[];
  readonly compared: boolean;
  readonly epsilon: number;
}

export type ReportHead = Omit<Report, "models" | "entries" | "trace">;

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return groups;
}

/** A constant may be called `time`, so its heading must differ from that of a row's own time. */
export function axisOf(constant: string): string {
  return rowAxes.some((axis) => axis === constant) ? `const ${constant}` : constant;
}

export function describeAt(at: Iterable<readonly [string, Coordinate]>): string {
  return [...at].map(([axis, value]) => `${axis}=${value}`).join(", ");
}

/** Equal for the rows of one measure that lie on the same axes. */
export function seriesOf({ measure, at }: Entry): string {
  return [measure, ...at.keys()].join("\n");
}

export function sweptAt(constants: GivenConstants, swept: readonly string[]): Map<string, Coordinate> {
  const names = swept.filter((name) => Object.hasOwn(constants, name));
  return new Map(names.map((name) => [axisOf(name), constants[name]]));
}

/** The rows of a curve share their list of warnings. */
const wordedWarnings = new WeakMap<readonly string[], readonly string[]>();

function worded(row: Result | FailedRow, asked: Asked): Result | FailedRow {
  if (!("failure" in row)) {
    if (!row.warnings) return row;
    const warnings = wordedWarnings.get(row.warnings) ?? row.warnings.map(withFlags);
    wordedWarnings.set(row.warnings, warnings).set(warnings, warnings);
    return Object.assign(row, { warnings });
  }
  const { kind, reason, interval } = row.failure;
  return { ...row, failure: { kind, reason, message: withAdvice(row.failure, asked), interval } };
}

export function entriesOf({ rows, fault, constants, method }: Outcome, head: ReportHead): Entry[] {
  const asked = { ...head, settings: { ...head.settings, method } };
  const all = fault ? [...rows, { measure: "model", constants, failure: fault, wholeJob: true }] : rows;
  let at = new Map<string, Coordinate>();
  return all.map((found, index) => {
    const row = worded(found, asked);
    const before: Partial<FailedRow> | undefined = all[index - 1];
    // The measures of one time follow each other, and a curve can have a million rows.
    const isSameAxis = (axis: (typeof rowAxes)[number]) => row[axis] === before?.[axis];
    if (!before || !rowAxes.every(isSameAxis) || row.constants !== before.constants) {
      at = sweptAt(row.constants ?? {}, head.swept);
      for (const axis of rowAxes) if (row[axis] !== undefined) at.set(axis, row[axis]);
    }
    return Object.assign(row, { at, asked: head.compared ? method : undefined });
  });
}

export function reportOf(outcomes: readonly Outcome[], head: ReportHead): Report {
  const built = outcomes.flatMap(({ constants, summary }) =>
    summary ? [{ constants, summary: { ...summary, warnings: summary.warnings.map(withFlags) } }] : [],
  );
  const models = [...groupBy(built, ({ constants }) => JSON.stringify(constants)).values()].map(([first]) => first);
  const entries = outcomes.flatMap((outcome) => entriesOf(outcome, head));
  return { ...head, models, entries, trace: outcomes[0]?.trace };
}
