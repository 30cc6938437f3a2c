// Time-bounded questions about the initial state, when the state space is infinite or too large for its vectors.
import { OutOfReachError } from "@sojourn/bdd";
import { type Formula, isExpression, located } from "@sojourn/models";
import { type Accuracy, tolerance, UNDERFLOW } from "@sojourn/solvers";
import { binary, isUnary, unary } from "./arithmetic.js";
import { canExplore, ExploredMeasures, type ExploringOptions } from "./explored-measures.js";
import type { Reading } from "./quantity.js";
import type { Row, Settings } from "./question.js";
import { failureOf, type Rescue } from "./rows.js";
import { accuracyOf, methodIn } from "./settings.js";

/** The first try may lose this share of epsilon, which suits answers down to about that share of their range. */
const FIRST_SHARE = 1e-3;
/** No try aims lower. */
const LEAST_ALLOWANCE = 1e-285;

/** Whether a formula is made of what `ExploredMeasures` can give. */
function isTimed(formula: Formula): boolean {
  if (formula.kind === "threshold") return isTimed(formula.measure);
  if (formula.kind === "combination") return formula.operands.every(isTimed);
  return isExpression(formula) || canExplore(formula);
}

function negationOf(formula: Formula & { kind: "probability" }): Formula {
  return { ...formula, path: { ...formula.path, negated: !formula.path.negated } };
}

/** A value whose error is NaN is a comparison or a rounding that the errors leave open. */
function evaluate(formula: Formula, measure: (formula: Formula) => Reading): Reading {
  if (formula.kind === "threshold") {
    const { measure: inner, relation, bound } = formula;
    const operator = relation.length === 1 ? "less" : "lessOrEqual";
    const compare = (value: Reading, limit: number, below: boolean): Reading =>
      below ? binary(operator, value, { value: limit, error: 0 }) : binary(operator, { value: limit, error: 0 }, value);
    if (inner.kind !== "probability" || bound <= 0.5)
      return compare(evaluate(inner, measure), bound, relation[0] === "<");
    // Only the complement can tell a probability near 1 from 1.
    return compare(measure(negationOf(inner)), 1 - bound, relation[0] === ">");
  }
  if (formula.kind !== "combination") return measure(formula);
  const { operator } = formula;
  const [first, second, ...rest] = formula.operands;
  const isComplement =
    operator === "minus" && first.kind === "literal" && first.value === 1 && second.kind === "probability";
  const parts = isComplement ? [negationOf(second), ...rest] : formula.operands;
  const operands = parts.map((operand) => evaluate(operand, measure));
  if (operands.some(({ error }) => Number.isNaN(error))) return { value: 0, error: Number.NaN };
  if (operator === "conditional") return operands[operands[0].value ? 1 : 2];
  return isUnary(operator) ? unary(operator, operands[0]) : operands.reduce((a, b) => binary(operator, a, b));
}

/** Tries with ever less dropped mass, until the error meets epsilon or the states no longer fit. */
function refine(formula: Formula, measures: ExploredMeasures, accuracy: Accuracy): Reading {
  let best: Reading | undefined;
  for (let allowance = FIRST_SHARE * Math.min(accuracy.epsilon, 1); ; ) {
    let reading: Reading;
    measures.beginTry();
    try {
      reading = evaluate(formula, (part) => measures.read(part, allowance));
    } catch (error) {
      if (best && best.error < Math.abs(best.value) && error instanceof OutOfReachError) return best;
      throw error;
    }
    const allowed = tolerance(accuracy, reading.value);
    // If the error has stopped falling, it is that of rounding.
    if (reading.error <= allowed || allowance === LEAST_ALLOWANCE || reading.error > (best?.error ?? Number.NaN) / 2)
      return reading;
    best = reading;
    const shrink = allowed > 0 && reading.error < Infinity ? allowed / reading.error / 4 : 0;
    // The next try must lose less than this one did, or it would give the same and seem to have met rounding.
    const lost = Math.min(allowance, measures.lost || allowance);
    allowance = Math.max(LEAST_ALLOWANCE, lost * Math.max(shrink, Math.min(lost, 0.01)));
  }
}

/** Answers what it can by exploring. Any other task fails for the cause that it was given. */
export function onTheFly(options: ExploringOptions, settings: Settings): Rescue {
  const { type, initialStates, modules } = options.model;
  // A chain that was read from explicit files has no commands to follow.
  const canUnfold = type === "ctmc" && !initialStates && modules.some(({ commands }) => commands.length > 0);
  const applies = canUnfold && ["auto", "lu"].includes(methodIn("transient", settings));
  const accuracy = accuracyOf(settings);
  let measures: ExploredMeasures | undefined;
  return (head, formula, cause): Row => {
    if (!applies || !formula || !isTimed(formula)) return failureOf(head, cause);
    const started = performance.now();
    measures ??= new ExploredMeasures(options);
    try {
      measures.beginRow();
      const { value, error } = refine(formula, measures, accuracy);
      const met = error <= tolerance(accuracy, value);
      if (!met && !(error < Math.max(UNDERFLOW, Math.abs(value)))) {
        const open = "the error leaves this open. Ask for the value itself, or try --absolute if it may be 0";
        throw new OutOfReachError(located(open, formula.place));
      }
      const { kind, stats, warnings } = measures;
      if (!met) warnings.push(`epsilon was not reached: the error is ${error.toPrecision(2)}`);
      const answer = formula.type === "bool" ? { value: value === 1 } : { value, error: { kind, size: error } };
      const seconds = (performance.now() - started) / 1000;
      return { ...head, ...answer, method: "lu", seconds, stats, ...(warnings.length > 0 && { warnings }) };
    } catch (error) {
      if (!(error instanceof OutOfReachError)) return failureOf(head, error);
      return failureOf(
        head,
        new OutOfReachError(`${cause.message}\nExploring on the fly failed too: ${error.message}`),
      );
    }
  };
}
