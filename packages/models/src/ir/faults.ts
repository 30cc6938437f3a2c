// What a command can do wrong in a state. The diagrams and the explorer find these faults, and word them alike.
import type { Variable } from "./model.js";
import { InputError, located, type Place } from "./source.js";

/** What becomes of an update that would take a variable out of its declared range. */
export type OutOfRange = "error" | "drop";

export const UNDEFINED = "is undefined (0/0, mod by 0 or the like)";

/** A value as the language writes it. */
export const showValue = ({ type }: Pick<Variable, "type">, value: number): string =>
  type === "bool" ? String(value === 1) : String(value);

/** The values of all variables in one state, which messages show. */
export class Valuation {
  constructor(
    private readonly variables: readonly Variable[],
    private readonly values: ArrayLike<number>,
  ) {}

  toString(): string {
    return `(${this.equations.join(", ")})`;
  }

  /** As `x=3 & up=true`. */
  get condition(): string {
    return this.equations.join(" & ");
  }

  fault(cause: string, place: Place): InputError {
    return new InputError(`in the reachable state ${this}, ${cause}`, place);
  }

  /** Throws, or gives the warning for a transition that is dropped. */
  leaveRange({ name, low, high }: Variable, value: number, place: Place, outOfRange: OutOfRange): string {
    const cause = `this update sets ${name} to ${value}, outside its range [${low}..${high}]`;
    if (outOfRange === "drop") return located(`transitions were dropped: in the state ${this}, ${cause}`, place);
    const remedies =
      "tighten the guard, widen the range, or use `outOfRange: drop` to leave such transitions out, as PRISM does";
    throw this.fault(`${cause}; ${remedies}; \`trace: ${this.condition}\` shows a path to that state`, place);
  }

  private get equations(): string[] {
    return this.variables.map((variable, index) => `${variable.name}=${showValue(variable, this.values[index])}`);
  }
}

export const isRate = (value: number): boolean => value >= 0 && value < Number.POSITIVE_INFINITY;

/** Completes "this rate", for a value that is none. */
export function faultOfRate(value: number): string {
  if (Number.isNaN(value)) return UNDEFINED;
  return value < 0 ? `is negative (${value})` : "is infinite";
}
