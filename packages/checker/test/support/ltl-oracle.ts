// Three ways to the value of an LTL formula, none of which has an automaton. A formula is [operator, ...operands], or
// ["atom", set]. A set is an array of Booleans.
import { one, sum, zero } from "../../../solvers/test/support/rational.js";
import { ExactChain } from "./exact-chain.js";

const connectives = {
  "!": (a) => !a,
  "&": (a, b) => a && b,
  "|": (a, b) => a || b,
  "=>": (a, b) => !a || b,
  "<=>": (a, b) => a === b,
};

export function textOf([operator, a, b]) {
  if (operator === "atom") return `(${a.flatMap((is, i) => (is ? `s=${i}` : [])).join("|") || false})`;
  return b ? `(${textOf(a)} ${operator} ${textOf(b)})` : `(${operator} ${textOf(a)})`;
}

/** With U and X as its only temporal operators. */
function basic(formula) {
  const [operator, ...operands] = formula;
  if (operator === "atom") return formula;
  const [a, b] = operands.map(basic);
  const not = (operand) => ["!", operand];
  const always = ["|", a, not(a)];
  const derived = {
    F: ["U", always, a],
    G: not(["U", always, not(a)]),
    W: not(["U", not(b), ["&", not(a), not(b)]]),
    R: not(["U", not(a), not(b)]),
  };
  return derived[operator] ?? [operator, ...(b ? [a, b] : [a])];
}

/**
 * By state, in exact arithmetic, as Courcoubetis and Yannakakis compute it: each temporal operator splits every state by
 * whether it will come true, and the probabilities are conditioned on that.
 */
export function probabilities(original, formula) {
  let matrix = original.rates.map((row) => row.map((rate) => rate.over(sum(row))));
  let states = original.states.map((origin) => ({ origin, weight: one, facts: new Set() }));
  const done = new Set();
  const setOf = (part) => states.map(({ facts }) => facts.has(part));
  function settle(part) {
    if (done.has(part)) return;
    done.add(part);
    const [operator, ...operands] = part;
    if (operator !== "atom") operands.forEach(settle);
    if (operator === "U" || operator === "X") return split(part, operator === "U", ...operands.map(setOf));
    for (const { origin, facts } of states) {
      const values = operands.map((operand) => facts.has(operand));
      if (operator === "atom" ? operands[0][origin] : connectives[operator](...values)) facts.add(part);
    }
  }
  function split(part, isUntil, a, b) {
    const chain = new ExactChain(matrix);
    const chances = isUntil ? chain.until(a, b) : chain.next(a);
    const halves = chances
      .flatMap((chance, i) => [true, false].map((is) => ({ i, is, chance: is ? chance : one.minus(chance) })))
      .filter(({ chance }) => chance.sign > 0);
    matrix = halves.map((from) =>
      halves.map((to) => {
        const fits = isUntil ? !a[from.i] || b[from.i] || from.is === to.is : from.is === a[to.i];
        return fits ? matrix[from.i][to.i].times(to.chance).over(from.chance) : zero;
      }),
    );
    states = halves.map(({ i, is, chance }) => ({
      origin: states[i].origin,
      weight: states[i].weight.times(chance),
      facts: new Set([...states[i].facts, ...(is ? [part] : [])]),
    }));
  }
  const whole = basic(formula);
  settle(whole);
  const holding = states.filter(({ facts }) => facts.has(whole));
  return original.states.map((i) => sum(holding.filter(({ origin }) => origin === i).map(({ weight }) => weight)));
}

/** At each position of a path, by the definitions. After the last position comes `loop`; without one, nothing holds. */
function truths([operator, ...operands], path, loop) {
  if (operator === "atom") return path.map((state) => operands[0][state]);
  const [a, b] = operands.map((operand) => truths(operand, path, loop));
  const shifted = (values) => [...values.slice(1), values[loop] ?? false];
  if (operator === "X") return shifted(a);
  if (operator in connectives) return a.map((is, at) => connectives[operator](is, b?.[at]));
  const [hold, goal] = operator === "F" ? [a.map(() => true), a] : [a, b];
  return path.reduce((found) => shifted(found).map((later, at) => goal[at] || (hold[at] && later)), goal);
}

const successors = (chain, state) => chain.states.filter((next) => chain.rates[state][next].sign > 0);

/** Whether the formula holds on a path that begins so, and that closes a loop within so many states. */
export function hasLasso(chain, formula, length, path) {
  const whole = basic(formula);
  const search = (path) =>
    successors(chain, path.at(-1)).some(
      (next) =>
        path.some((state, loop) => state === next && truths(whole, path, loop)[0]) ||
        (path.length < length && search([...path, next])),
    );
  return search(path);
}

/** The mean reward until a finite path shows a formula without negations, where no path needs more than `length` states. */
export function rewardUntilShown(chain, formula, rewards, length, path) {
  if (truths(formula, path)[0]) return 0;
  if (path.length === length) return Infinity;
  const state = path.at(-1);
  const rates = chain.rates[state];
  const later = successors(chain, state).map(
    (next) => rates[next].toNumber() * rewardUntilShown(chain, formula, rewards, length, [...path, next]),
  );
  return later.reduce((total, part) => total + part, rewards[state]) / sum(rates).toNumber();
}
