// Random chains and properties, against the textbook's algorithms.
import fc from "fast-check";
import { expect, test } from "vitest";
import { one, Rational, zero } from "../../solvers/test/support/rational.js";
import { analyse, check } from "./support/ask.js";
import { ExactChain } from "./support/exact-chain.js";

const SIZE = 6;
const states = Array.from({ length: SIZE }, (_, i) => i);
const state = fc.nat(SIZE - 1);
const row = (item) => fc.array(item, { minLength: SIZE, maxLength: SIZE });
const not = (set) => set.map((is) => !is);
const both = (a, b) => a.map((is, i) => is && b[i]);
const either = (a, b) => a.map((is, i) => is || b[i]);

/** Every state is initial, so that each is reachable. */
function chains(exponents, amounts = fc.nat(2)) {
  const transition = fc.record({ from: state, to: state, digit: fc.integer({ min: 1, max: 9 }), exponent: exponents });
  const transitions = fc.array(transition, { minLength: 3, maxLength: 14, size: "max" });
  return fc.tuple(transitions, row(amounts)).map(([list, rewards]) => {
    const commands = list.map(({ from, to, digit, exponent }) => `[] s=${from} -> ${digit}e${exponent} : (s'=${to});`);
    const rates = states.map(() => states.map(() => zero));
    for (const { from, to, digit, exponent } of list) {
      rates[from][to] = rates[from][to].plus(Rational.decimal(digit, exponent));
    }
    const text = `ctmc module m s : [0..${SIZE - 1}]; ${commands.join(" ")} endmodule init true endinit
      rewards ${rewards.map((reward, i) => `s=${i} : ${reward};`).join(" ")} endrewards`;
    return { text, rates, rewards, [fc.toStringMethod]: () => text };
  });
}

/** A formula's text, and its value in each state of a chain. */
const formula = (text, on) => ({ text, on, [fc.toStringMethod]: () => text });
const atoms = row(fc.boolean()).map((set) => {
  return formula(`(${states.flatMap((i) => (set[i] ? `s=${i}` : [])).join("|") || false})`, () => set);
});

const complement = (values) => values.map((value) => one.minus(value));
const indicator = (set) => set.map((is) => (is ? one : zero));
const always = (c, a) => complement(c.until(c.all, not(a)));
const weakUntil = (c, a, b) => complement(c.until(not(b), both(not(a), not(b))));
const someWeakUntil = (c, a, b) => either(c.reaching(a, b), c.staying(a));

const numeric = {
  "P~ [ X $a ]": (c, a) => c.next(a),
  "P~ [ F $a ]": (c, a) => c.until(c.all, a),
  "P~ [ $a U $b ]": (c, a, b) => c.until(a, b),
  "P~ [ G $a ]": always,
  "P~ [ $a W $b ]": weakUntil,
  "P~ [ $a R $b ]": (c, a, b) => weakUntil(c, b, both(a, b)),
  "S~ [ $a ]": (c, a) => c.longRun(indicator(a)),
  "R~ [ S ]": (c) => c.longRun(c.rewards),
  "R~ [ C ]": (c) => c.totalReward(c.rewards),
  "R~ [ F $a ]": (c, a) => c.rewardUntil(c.rewards, a),
};
const logical = {
  "E [ X $a ]": (c, a) => states.map((i) => c.someNext(i, a)),
  "A [ X $a ]": (c, a) => states.map((i) => !c.someNext(i, not(a))),
  "E [ $a U $b ]": (c, a, b) => c.reaching(a, b),
  "A [ $a U $b ]": (c, a, b) => not(someWeakUntil(c, not(b), both(not(a), not(b)))),
  "E [ $a W $b ]": someWeakUntil,
  "E [ G $a ]": (c, a) => c.staying(a),
  "A [ G $a ]": (c, a) => not(c.reaching(c.all, not(a))),
  "($a & !$b)": (_, a, b) => both(a, not(b)),
  "($a => $b)": (_, a, b) => either(not(a), b),
};

const applied = (table, operands) =>
  fc.tuple(fc.constantFrom(...Object.keys(table)), operands, operands).map(([pattern, a, b]) => {
    const text = pattern.replace("$a", a.text).replace("$b", b.text);
    return formula(text, (chain) => table[pattern](chain, a.on(chain), b.on(chain)));
  });

// No value on these chains equals a threshold with so many digits.
const thresholds = fc.constantFrom([">", 0, 0], [">=", 1, 0], ["<", 371_913, -6], [">", 999_999_871_913, -12]);
const compared = (operands) =>
  fc.tuple(applied(numeric, operands), thresholds).chain(([inner, chosen]) => {
    const [relation, digits, exponent] = inner.text[0] === "R" && chosen[1] === 1 ? [">", 0, 0] : chosen;
    const sign = (value) => (value === Infinity ? 1 : value.minus(Rational.decimal(digits, exponent)).sign);
    const holds = (value) => ({ ">": sign(value) > 0, ">=": sign(value) >= 0, "<": sign(value) < 0 })[relation];
    const text = inner.text.replace("~", `${relation}${digits}e${exponent}`);
    return fc.constant(formula(text, (chain) => inner.on(chain).map(holds)));
  });

const conditions = (depth) =>
  depth === 0 ? atoms : fc.oneof(atoms, compared(conditions(depth - 1)), applied(logical, conditions(depth - 1)));

/** The rows for one state alone and for all states together, which are solved in different ways. */
function valuesOf(text, property, single, settings = {}) {
  const analysis = analyse(text);
  const [alone] = check(analysis, `filter(state, ${property}, s=${single})`, settings);
  const [listed] = check(analysis, `filter(printall, ${property})`, settings);
  expect(alone.failure ?? listed.failure).toBeUndefined();
  return [
    { index: single, value: alone.value, error: alone.error?.size },
    ...listed.states.map((entry, index) => ({ ...entry, index })),
  ];
}

const exactChain = ({ rates, rewards }) =>
  Object.assign(new ExactChain(rates), { rewards: rewards.map((r) => Rational.decimal(r)) });
const stiffChains = chains(fc.integer({ min: -9, max: 3 }));

test.each([
  ["auto", stiffChains],
  ["gs", chains(fc.constant(0))],
])("untimed values by %s are exact within their errors", (method, models) => {
  const property = fc.property(models, applied(numeric, conditions(2)), state, (model, { text, on }, single) => {
    const exact = on(exactChain(model)).map((value) => (value === Infinity ? value : value.toNumber()));
    for (const { index, value, error } of valuesOf(model.text, text.replace("~", "=?"), single, { method })) {
      if (exact[index] === Infinity) expect(value).toBe(Infinity);
      else {
        // The rates are rounded to doubles.
        expect(Math.abs(value - exact[index])).toBeLessThanOrEqual(error + 1e-14 * value);
        expect(error).toBeLessThanOrEqual(1e-6 * value);
      }
    }
  });
  fc.assert(property, { numRuns: method === "auto" ? 200 : 50 });
});

test("rewards of either sign are exact within their errors, also where they cancel", () => {
  const models = chains(fc.integer({ min: -2, max: 1 }), fc.integer({ min: -2, max: 2 }));
  const property = fc.property(
    models,
    fc.constantFrom("R~ [ S ]", "R~ [ F $a ]"),
    atoms,
    state,
    (model, pattern, goal, single) => {
      const chain = exactChain(model);
      const exact = numeric[pattern](chain, goal.on(chain));
      for (const { index, value, error } of valuesOf(
        model.text,
        pattern.replace("~", "=?").replace("$a", goal.text),
        single,
      )) {
        if (exact[index] === Infinity) expect(value).toBe(Infinity);
        else expect(Math.abs(value - exact[index].toNumber())).toBeLessThanOrEqual(error + 1e-15 * Math.abs(value));
      }
    },
  );
  fc.assert(property, { numRuns: 60 });
});

test("nested conditions hold in exactly the right states", () => {
  const property = fc.property(stiffChains, conditions(3), state, (model, { text, on }, single) => {
    const exact = on(exactChain(model));
    for (const { index, value } of valuesOf(model.text, text, single)) expect(value).toBe(exact[index]);
  });
  fc.assert(property, { numRuns: 120 });
});

/** exp(Q t) v by many short Taylor steps, where only the states in `moving` have transitions. */
function evolve(rates, moving, vector, time) {
  const steps = 100;
  const drift = (x) =>
    x.map((own, i) => (moving[i] ? rates[i].reduce((all, rate, j) => all + rate * (x[j] - own), 0) : 0));
  for (let step = 0; step < steps; step++) {
    for (let order = 1, term = vector; order < 14; order++) {
      term = drift(term).map((entry) => (entry * time) / steps / order);
      vector = vector.map((entry, i) => entry + term[i]);
    }
  }
  return vector;
}

test("every form of time bound agrees with the two-phase method of Baier et al.", () => {
  const bounds = [
    ["<=0.7", 0, 0.7],
    ["<1", 0, 1],
    [">=0.3", 0.3, Infinity],
    ["[0.2,0.9]", 0.2, 0.9],
    ["=0.4", 0.4, 0.4],
    ["=0", 0, 0],
  ];
  const inputs = [
    chains(fc.integer({ min: -1, max: 0 })),
    atoms,
    atoms,
    fc.constantFrom(...bounds),
    fc.boolean(),
    state,
  ];
  const property = fc.property(...inputs, (model, a, b, [bound, from, to], negated, single) => {
    const rates = model.rates.map((entries) => entries.map((rate) => rate.toNumber()));
    const [hold, goal] = [a.on(), b.on()];
    const rest =
      to === Infinity
        ? exactChain(model)
            .until(hold, goal)
            .map((value) => value.toNumber())
        : evolve(rates, both(hold, not(goal)), goal.map(Number), to - from);
    const until =
      from === 0
        ? rest
        : evolve(
            rates,
            hold,
            rest.map((value, i) => value * hold[i]),
            from,
          );
    const path = negated ? `!${a.text} R${bound} !${b.text}` : `${a.text} U${bound} ${b.text}`;
    for (const { index, value, error } of valuesOf(model.text, `P=? [ ${path} ]`, single)) {
      expect(Math.abs(value - (negated ? 1 - until[index] : until[index]))).toBeLessThanOrEqual(error + 1e-12);
      expect(error).toBeLessThanOrEqual(1e-6 * value);
    }
  });
  fc.assert(property, { numRuns: 150 });
});
