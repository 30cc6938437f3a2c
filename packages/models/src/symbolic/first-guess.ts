// The domains with which exploration starts.
import { type Diagram, Manager, sourceLevel, ZERO } from "@sojourn/bdd";
import { UNDEFINED } from "../ir/faults.js";
import type { Expression, Model, Variable } from "../ir/model.js";
import { InputError } from "../ir/source.js";
import { Domain, exactRange } from "./domain.js";
import { Encoding } from "./encoding.js";
import { Evaluator } from "./evaluator.js";
import { intersectionOf } from "./folds.js";
import { between, linearCode } from "./linear.js";
import { Reached } from "./reached.js";

/** A declared range up to this size is taken whole: unused values cost less than another exploration would. */
const NARROW_RANGE = 64;
/** How far the guess for a wider range reaches to either side of the initial value. */
const FIRST_REACH = 7;
/** `init ... endinit` is read for the values up to this size; linear forms of a few such variables stay exact. */
const INITIAL_LIMIT = 2 ** 48;

const isNarrow = ({ low, high }: Variable): boolean => high - low < NARROW_RANGE;

export function firstGuess(model: Model, manager: Manager, order: readonly number[]): Domain[] {
  if (model.initialStates) return initialDomains(model.variables, model.initialStates, manager, order);
  const literals = literalValues(model);
  return model.variables.map((variable, index) => {
    const { low, high } = exactRange(variable);
    const named = literals[index] && Domain.of(literals[index].filter((value) => value >= low && value <= high));
    if (named && (named.isEven || !isNarrow(variable))) return named;
    if (isNarrow(variable)) return Domain.between(low, high);
    return Domain.between(
      Math.max(low, variable.initial - FIRST_REACH),
      Math.min(high, variable.initial + FIRST_REACH),
    );
  });
}

/** By variable, its values if it is only ever set to literals. */
export function literalValues(model: Model): (number[] | undefined)[] {
  const literals: (number[] | undefined)[] = model.variables.map(({ initial }) => [initial]);
  for (const { updates } of model.modules.flatMap(({ commands }) => commands)) {
    for (const { variable, value } of updates.flatMap(({ assignments }) => assignments)) {
      if (value.kind === "literal") literals[variable]?.push(value.value);
      else literals[variable] = undefined;
    }
  }
  return literals;
}

/** The valuations within the declared ranges that satisfy a condition, lazily. It must not hold for endless many. */
export function solutionsOf({ variables }: Model, condition: Expression): Iterable<readonly number[]> {
  const [manager, order] = [new Manager(), [...variables.keys()]];
  const encoding = new Encoding(manager, variables, order, initialDomains(variables, condition, manager, order));
  return encoding.valuations(satisfying([condition], new Evaluator(encoding)));
}

/** Domains that hold every state of `init ... endinit`. */
function initialDomains(
  variables: readonly Variable[],
  condition: Expression,
  manager: Manager,
  order: readonly number[],
): Domain[] {
  const limited = (bound: number): number => (Number.isFinite(bound) ? bound : Math.sign(bound) * INITIAL_LIMIT);
  const solve = (domains: readonly Domain[], conjuncts: readonly Expression[]): Domain[] => {
    const encoding = new Encoding(manager, variables, order, domains);
    const initial = new Reached(encoding, satisfying(conjuncts, new Evaluator(encoding)));
    if (initial.states === ZERO) throw new InputError("no state satisfies this initial condition", condition.place);
    return variables.map((variable, index) =>
      isNarrow(variable) ? domains[index] : initial.valuesOf(encoding.fields[index]),
    );
  };
  // Plain bounds come first: with them, `y=x+7` or `mod(x,2)=0` need not be worked out for a vast range.
  const declared = variables.map(({ low, high }) => Domain.between(limited(low), limited(high)));
  const domains = solve(solve(declared, boundsIn(condition)), [condition]);
  const endless = variables.find(
    ({ high }, index) =>
      high === Number.POSITIVE_INFINITY && Math.max(-domains[index].first, domains[index].last) === INITIAL_LIMIT,
  );
  if (!endless) return domains;
  throw new InputError(`this initial condition holds for infinitely many values of ${endless.name}`, condition.place);
}

/** The conjuncts that compare a variable with a number. */
function boundsIn(condition: Expression): Expression[] {
  const conjuncts = new Set([condition]);
  const bounds: Expression[] = [];
  for (const conjunct of conjuncts) {
    if (conjunct.kind !== "binary") continue;
    const kinds = conjunct.operands.map(({ kind }) => kind).sort();
    if (conjunct.operator === "and") for (const operand of conjunct.operands) conjuncts.add(operand);
    else if (kinds.join() === "literal,variable") bounds.push(conjunct);
  }
  return bounds;
}

/** The states of the domains in which all the conditions hold. */
export function satisfying(conditions: readonly Expression[], evaluator: Evaluator): Diagram {
  const { manager, encoding } = evaluator;
  const coded = encoding.layout.map((field) =>
    between(manager, linearCode(field, sourceLevel), 0, field.domain.count - 1),
  );
  const states = intersectionOf(manager, coded);
  for (const condition of conditions) {
    const faulty = manager.and(states, evaluator.undefinedIn(condition));
    if (faulty === ZERO) continue;
    const state = encoding.valuation(encoding.sample(faulty));
    throw new InputError(`in the state ${state}, this condition ${UNDEFINED}`, condition.place);
  }
  return intersectionOf(manager, [states, ...conditions.map((condition) => evaluator.holds(condition))]);
}
