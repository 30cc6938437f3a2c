// A chain that a program gives as numbers. It gets the checks of a file, and its errors name the row.
import { InputError } from "../ir/source.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { type ImportOptions, readOptionsOf } from "./import.js";
import { spaceOf } from "./listed-space.js";
import { MatrixReader } from "./read/matrix.js";
import { MAX_COUNT } from "./transition-list.js";

/** States count from 0. On the diagonal, a positive entry is a self-loop and a negative one is checked against its row. */
export interface ChainEntries {
  readonly size: number;
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  readonly rates: ArrayLike<number>;
  /** Default: 0. */
  readonly initial?: number;
  /** The states of each label. */
  readonly labels?: Readonly<Record<string, readonly number[]>>;
  /** For each reward structure, what each state earns per time unit or step. */
  readonly rewards?: Readonly<Record<string, ArrayLike<number>>>;
}

export function chainOfEntries(entries: ChainEntries, options: ImportOptions = {}): StateSpace {
  const { size, from, to, rates, initial = 0, labels = {}, rewards = {} } = entries;
  if (!(Number.isInteger(size) && size >= 1 && size <= MAX_COUNT)) {
    throw new InputError(`the size of the matrix must be a whole number from 1 to ${MAX_COUNT}, not ${size}`);
  }
  const isState = (state: number): boolean => Number.isInteger(state) && state >= 0 && state < size;
  const stateRule = `a state must be a whole number from 0 to ${size - 1}`;

  const reader = new MatrixReader(readOptionsOf("the matrix", options), "list", size, rates.length);
  for (let at = 0; at < rates.length; at++) {
    const [row, column, rate] = [from[at], to[at], rates[at]];
    const fault =
      (!(isState(row) && isState(column)) && stateRule) ||
      (!Number.isFinite(rate) && "a rate must be a finite number") ||
      reader.add(row, column, rate, 0);
    if (fault) throw new InputError(`row ${row}, column ${column} of the matrix is ${rate}: ${fault}`);
  }
  const listing = reader.finish({ firstRow: 0 });

  for (const [name, states] of [["init", [initial]] as const, ...Object.entries(labels)]) {
    if (listing.labels.has(checkedName(name))) throw new InputError(`the label "${name}" is built in`);
    const stray = states.findIndex((state) => !isState(state));
    const subject = name === "init" ? "the initial state is" : `the label "${name}" has the state`;
    if (stray >= 0) throw new InputError(`${subject} ${states[stray]}, but ${stateRule}`);
    listing.labels.set(name, states);
  }
  const place = { source: { name: "matrix", text: "" }, start: 0, end: 0 };
  for (const [name, values] of Object.entries(rewards)) {
    if (values.length !== size) throw new InputError(`the reward "${name}" needs a value for each of ${size} states`);
    const state = Float64Array.from(values);
    const stray = state.findIndex((value) => !Number.isFinite(value));
    if (stray >= 0)
      throw new InputError(`the reward "${name}" is ${values[stray]} in state ${stray}, but must be a finite number`);
    listing.rewards.push({ name: checkedName(name), state, place });
  }
  return spaceOf(listing, place);
}

/** A property must be able to write it between quotes. */
function checkedName(name: string): string {
  if (/^[^"\r\n]+$/.test(name)) return name;
  throw new InputError(`${JSON.stringify(name)} cannot be the name of a label or a reward structure`);
}
