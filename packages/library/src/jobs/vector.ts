// Values by state: as lines of comma-separated values, or as arrays.
import type { Result, Row, Distribution as Solved } from "@sojourn/checker";
import type { StateSpace } from "@sojourn/models";
import { csvLine } from "./csv.js";

/** The probability of each reachable state. */
export interface Distribution {
  readonly probabilities: Float64Array;
  /** Each variable's value in each of these states. A Boolean is 0 or 1. */
  readonly variables: Readonly<Record<string, Float64Array>>;
  /** Its size is the sum of the errors of all states. */
  readonly error: NonNullable<Result["error"]>;
  readonly method: string;
  readonly warnings: readonly string[];
}

export function withStates({ probabilities, error, method, warnings }: Solved, space: StateSpace): Distribution {
  const columns = space.model.variables.map(({ name }) => [name, new Float64Array(probabilities.length)] as const);
  let state = 0;
  for (const values of space.valuations(space.reachable)) {
    for (const [index, [, column]] of columns.entries()) column[state] = values[index];
    state++;
  }
  // A view would take all of its buffer along to another thread.
  return { probabilities: probabilities.slice(), variables: Object.fromEntries(columns), error, method, warnings };
}

/** Variables and constants are identifiers, so their names need no quotes and start no formula. */
const namesOf = (space: StateSpace) => space.model.variables.map(({ name }) => name);

function* statesOf(space: StateSpace): Generator<(number | boolean)[]> {
  const { variables } = space.model;
  for (const values of space.valuations(space.reachable)) {
    yield values.map((value, index) => (variables[index].type === "bool" ? value === 1 : value));
  }
}

/** Each distribution also gives a row, whose error is that of the whole vector. */
export function* distributionLines(
  spaceOf: () => StateSpace,
  distributions: Iterable<Solved>,
  onRow: (row: Row) => void,
): Generator<string> {
  let started = performance.now();
  let isFirst = true;
  for (const { probabilities, warnings, ...about } of distributions) {
    const seconds = (performance.now() - started) / 1000;
    const time = about.time === undefined ? [] : [about.time];
    if (isFirst) yield [...time.map(() => "time"), ...namesOf(spaceOf()), "probability"].join();
    let [state, value] = [0, 0];
    for (const cells of statesOf(spaceOf())) {
      value += probabilities[state];
      yield [...time, ...cells, probabilities[state++]].join();
    }
    onRow({ measure: "sum of the vector", ...about, value, seconds, ...(warnings.length > 0 && { warnings }) });
    [started, isFirst] = [performance.now(), false];
  }
}

/** The rows are passed on without their vectors. `swept` names the constants in which they differ. */
export function* propertyLines(
  spaceOf: () => StateSpace,
  rows: Iterable<Row>,
  swept: readonly string[],
  onRow: (row: Row) => void,
): Generator<string> {
  let isFirst = true;
  for (const found of rows) {
    const { vector, ...row } = { vector: undefined, ...found };
    onRow(row);
    if (!vector) continue;
    if (isFirst) yield ["measure", ...swept, ...namesOf(spaceOf()), "value", "error"].join();
    isFirst = false;
    const lead = csvLine([row.measure, ...swept.map((name) => row.constants?.[name])]);
    const isKnown = !("error" in row && row.error?.kind === "unknown");
    let state = 0;
    for (const cells of statesOf(spaceOf())) {
      const [value, error] = [vector.values[state], vector.errors[state++]];
      yield [lead, ...cells, ...(vector.isBoolean ? [value === 1, ""] : [value, isKnown ? error : ""])].join();
    }
  }
}
