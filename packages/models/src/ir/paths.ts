// Brings a path formula, as a front end has read it, into the form of formula.ts.
import type { Formula, Interval, Ltl, Path, RewardBound, RewardPath } from "./formula.js";
import { remember } from "./remember.js";
import { InputError, type Place } from "./source.js";
import { binary, literal, not } from "./terms.js";

export type TemporalOperator = "X" | "F" | "G" | "U" | "W" | "R";

export interface Bounds {
  readonly time: Interval;
  readonly reward: RewardBound | undefined;
}

/** A path formula with the operators that were written. Its atoms have been checked. */
export type WrittenPath = { readonly place: Place } & (
  | { readonly operator: "atom"; readonly formula: Formula }
  | { readonly operator: "not" | "and" | "or"; readonly operands: readonly WrittenPath[] }
  | { readonly operator: TemporalOperator; readonly operands: readonly WrittenPath[]; readonly bounds?: Bounds }
);

export const ALWAYS: Interval = { from: 0, to: Infinity };
const UNBOUNDED: Bounds = { time: ALWAYS, reward: undefined };

export const REWARD_PATHS = "R takes F without a bound, a co-safe LTL formula, C<=t, C, I=t or S";

export function checkLimit(limit: number, inSteps: boolean, place: Place): number {
  if (limit < 0) throw new InputError(`a bound must not be negative, but this is ${limit}`, place);
  if (inSteps && !Number.isSafeInteger(limit)) {
    throw new InputError(`a number of steps must be a whole number below 2^53, but this is ${limit}`, place);
  }
  return limit;
}

/** One end of an interval. */
interface Limit {
  readonly value: number;
  readonly strict: boolean;
}

export function intervalOf(
  lower: Limit | undefined,
  upper: Limit | undefined,
  inSteps: boolean,
  place: Place,
): Interval {
  const [from, to] = [lower?.value ?? 0, upper?.value ?? Infinity];
  if (from > to) throw new InputError(`the interval [${from}, ${to}] is empty: its lower bound is the greater`, place);
  const strict = Boolean(lower?.strict || upper?.strict);
  const interval = inSteps
    ? { from: lower?.strict ? from + 1 : from, to: upper?.strict ? to - 1 : to, strict: false }
    : { from, to, strict };
  if ((strict && from === to) || from === Infinity || interval.from > interval.to) {
    throw new InputError("nothing lies within this bound", place);
  }
  return interval;
}

/** `a <=> b <=> ...`. It is associative, so a long one is halved. */
export function equivalence(operands: readonly WrittenPath[], place: Place): WrittenPath {
  if (operands.length === 1) return operands[0];
  const half = operands.length >> 1;
  const sides = [operands.slice(0, half), operands.slice(half)].map((side) => equivalence(side, place));
  const both: WrittenPath = { operator: "and", operands: sides, place };
  const neither: WrittenPath = { operator: "not", operands: [{ operator: "or", operands: sides, place }], place };
  return { operator: "or", operands: [both, neither], place };
}

export function pathOf(written: WrittenPath, negated = false): Path {
  if (written.operator === "not") return pathOf(written.operands[0], !negated);
  const { place } = written;
  const until = (hold: Formula, goal: Formula, flip: boolean): Path => ({
    kind: "until",
    negated: negated !== flip,
    hold,
    goal,
    ...boundsOf(written),
  });
  // A condition holds on a path if it holds in the first state.
  if (written.operator === "atom") return until(literal("bool", 0, place), written.formula, false);
  const atoms = written.operands.flatMap((operand) => (operand.operator === "atom" ? [operand.formula] : []));
  if (written.operator === "and" || written.operator === "or" || atoms.length < written.operands.length) {
    return { kind: "ltl", negated, formula: normalForm(written) };
  }
  const [a, b] = atoms;
  switch (written.operator) {
    case "X": {
      const { time, reward } = boundsOf(written);
      if (reward) throw new InputError("X cannot have a bound on a reward", place);
      return { kind: "next", negated, goal: a, time };
    }
    case "F":
      return until(literal("bool", 1, place), a, false);
    case "G":
      return until(literal("bool", 1, place), not(a), true);
    case "U":
      return until(a, b, false);
    case "W":
      return until(not(b), binary("and", [not(a), not(b)], "bool", place), true);
    default:
      return until(not(a), not(b), true);
  }
}

const boundsOf = (written: WrittenPath): Bounds => ("bounds" in written && written.bounds) || UNBOUNDED;

/** What is earned until the formula is known to hold. */
export function rewardPathOf(written: WrittenPath): RewardPath {
  if (boundsOf(written) !== UNBOUNDED) throw new InputError(REWARD_PATHS, written.place);
  const [goal] = written.operator === "F" ? written.operands : [];
  if (goal?.operator === "atom") return { kind: "reach", goal: goal.formula };
  const refuse = (place: Place): never => {
    const cause = "R needs a co-safe formula, which has no G, W or R once its negations are pushed inwards";
    throw new InputError(`${cause}; no finite path can show that this part holds`, place);
  };
  return { kind: "coSafe", formula: normalForm(written, refuse) };
}

/** Pushes the negations into the atoms. `onRelease` hears of each part that becomes a release. */
function normalForm(whole: WrittenPath, onRelease?: (place: Place) => void): Ltl {
  // An equivalence uses its operands twice.
  const known = [new Map<WrittenPath, Ltl>(), new Map<WrittenPath, Ltl>()];
  const normal = (written: WrittenPath, negated: boolean): Ltl =>
    remember(known[Number(negated)], written, () => convert(written, negated));

  function convert(written: WrittenPath, negated: boolean): Ltl {
    const { place } = written;
    if (written.operator === "atom") return { kind: "atom", formula: negated ? not(written.formula) : written.formula };
    if (written.operator === "not") return normal(written.operands[0], !negated);
    if (boundsOf(written) !== UNBOUNDED) {
      throw new InputError(
        "a bound is not supported inside an LTL formula; a bounded operator must stand alone in a P, E or A",
        place,
      );
    }
    const operands = written.operands.map((operand) => normal(operand, negated));
    const junction = (isAnd: boolean): Ltl => ({ kind: isAnd !== negated ? "and" : "or", operands });
    const truth = (value: boolean): Ltl => ({
      kind: "atom",
      formula: literal("bool", Number(value !== negated), place),
    });
    const fixpoint = (isUntil: boolean, first: Ltl, second: Ltl): Ltl => {
      if (isUntil === negated) onRelease?.(place);
      return { kind: isUntil !== negated ? "until" : "release", operands: [first, second] };
    };
    const [a, b] = operands;
    switch (written.operator) {
      case "and":
      case "or":
        return junction(written.operator === "and");
      case "X":
        return { kind: "next", operands };
      case "F":
        return fixpoint(true, truth(true), a);
      case "G":
        return fixpoint(false, truth(false), a);
      case "W":
        return fixpoint(false, b, junction(false));
      default:
        return fixpoint(written.operator === "U", a, b);
    }
  }
  return normal(whole, false);
}
