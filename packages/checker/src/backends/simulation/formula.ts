// The value of a whole property, from the intervals of its operators as they stand.
import { type Formula, InputError, isExpression, operandsOf, type Query, remember } from "@sojourn/models";
import { type Estimator, errorOf } from "@sojourn/solvers";
import { calculate, exactly, intervalOf, isUnary, type Reading } from "../../core/index.js";
import type { Queries } from "./queries.js";
import { cannotSimulate, inapplicable, isOperator, type Operator, obstacleIn, partsOf } from "./scope.js";

/** A value that may be read again after more runs. Its error is NaN while a comparison is open. */
export interface Simulated {
  readonly estimators: readonly Estimator[];
  read(): Reading;
}

const OPEN: Reading = { value: 0, error: Number.NaN };

export const readingOf = ({ estimate }: Estimator): Reading => ({ value: estimate.value, error: errorOf(estimate) });

/** The operators share the risk, so that all of their intervals hold at once. */
export function simulateFormula(queries: Queries, property: Formula): Simulated {
  const obstacle = obstacleIn(property);
  if (obstacle) inapplicable(obstacle);
  const operators = [...partsOf(property)].filter(isOperator);
  const risk = (1 - queries.simulation.confidence) / operators.length;
  const estimators = new Map<Formula, Estimator>(operators.map((one) => [one, estimatorOf(queries, one, risk)]));

  function compute(formula: Formula, read: (part: Formula) => Reading): Reading {
    const estimator = estimators.get(formula);
    if (estimator)
      return isNegated(formula) ? calculate("minus", exactly(1), readingOf(estimator)) : readingOf(estimator);
    if (isExpression(formula)) {
      const values = queries.system.initially(formula);
      if (formula.type === "bool") return exactly(Number(!values.includes(0)));
      return new Set(values).size === 1
        ? exactly(values[0])
        : inapplicable(cannotSimulate("a value that differs among the starts", formula.place));
    }
    if (formula.kind === "combination") return combined(formula, read);
    if (formula.kind !== "threshold") return read(operandsOf(formula)[0]);
    // The ends of an operator's own interval say more than a value with an error: one hit proves P>0.
    const { measure, relation, bound } = formula;
    const own = estimators.get(measure)?.estimate;
    const [low, high] = own ? [own.low, own.high] : intervalOf(read(measure));
    const margins = own && isNegated(measure) ? [1 - bound - high, 1 - bound - low] : [low - bound, high - bound];
    const [first, second] = margins.map((margin) =>
      margin === 0 ? relation.length === 2 : margin > 0 === (relation[0] === ">"),
    );
    return first === second && !margins.some(Number.isNaN) ? exactly(Number(first)) : OPEN;
  }

  return {
    estimators: [...estimators.values()],
    read() {
      const known = new Map<Formula, Reading>();
      const read = (part: Formula): Reading => remember(known, part, () => compute(part, read));
      return read(property);
    },
  };
}

const isNegated = (formula: Formula): boolean => formula.kind === "probability" && formula.path.negated;

function estimatorOf(queries: Queries, query: Operator, risk: number): Estimator {
  if (query.kind === "probability") return queries.probability(query.path, risk);
  if (query.kind === "steady") return queries.steady(query.states, risk);
  return queries.reward(query.structure, query.path, risk);
}

function combined(
  { operator, operands, place }: Extract<Query, { kind: "combination" }>,
  read: (part: Formula) => Reading,
): Reading {
  if (operator === "conditional") {
    const test = read(operands[0]);
    return test.error === 0 ? read(operands[test.value === 1 ? 1 : 2]) : OPEN;
  }
  const readings = operands.map(read);
  const decisive = operator === "and" ? 0 : operator === "or" ? 1 : undefined;
  const deciding = readings.find(({ value, error }) => value === decisive && error === 0);
  if (deciding) return deciding;
  const apply = (a: Reading, b: Reading): Reading => (a.error + b.error < Infinity ? calculate(operator, a, b) : OPEN);
  const result = isUnary(operator) ? apply(readings[0], exactly(0)) : readings.reduce(apply);
  if (Number.isNaN(result.value) && result.error === 0) throw new InputError("this is undefined (NaN)", place);
  return result;
}
