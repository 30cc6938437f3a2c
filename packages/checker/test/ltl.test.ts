import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { one, Rational, zero } from "../../solvers/test/support/rational.js";
import { analyse, check } from "./support/ask.js";
import { ExactChain } from "./support/exact-chain.js";
import { hasLasso, probabilities, rewardUntilShown, textOf } from "./support/ltl-oracle.js";

const row = (size, item) => fc.array(item, { minLength: size, maxLength: size });

/** Every state is initial, and has up to two transitions. A dtmc chooses evenly among its commands. */
function chains(size, types = ["ctmc", "dtmc"], allows = () => true) {
  const transitions = fc.array(fc.tuple(fc.nat(size - 1), fc.integer({ min: 1, max: 3 })), {
    maxLength: 2,
    size: "max",
  });
  const outgoing = fc.oneof(transitions, row(2, fc.tuple(fc.nat(size - 1), fc.constant(1))));
  return fc.tuple(fc.constantFrom(...types), row(size, outgoing)).map(([type, rows]) => {
    const rates = rows.map(() => rows.map(() => zero));
    const commands = rows.flatMap((list, from) =>
      list
        .filter(([to]) => allows(from, to))
        .map(([to, count]) => {
          rates[from][to] = rates[from][to].plus(Rational.decimal(count));
          return `[] s=${from} -> (s'=${to});`.repeat(count);
        }),
    );
    const text = `${type} module m s : [0..${size - 1}]; ${commands.join(" ")} endmodule init true endinit
      rewards true : s+1; endrewards`;
    return { text, chain: new ExactChain(rates), [fc.toStringMethod]: () => text };
  });
}

function formulas(size, depth, unary = ["!", "X", "F", "G"], binary = ["&", "|", "=>", "<=>", "U", "W", "R"]) {
  const atom = fc.tuple(fc.constant("atom"), row(size, fc.boolean()));
  if (depth === 0) return atom;
  const inner = formulas(size, depth - 1, unary, binary);
  return fc.oneof(
    fc.tuple(fc.constantFrom(...unary), inner),
    fc.tuple(fc.constantFrom(...binary), inner, fc.oneof(atom, inner)),
    fc.tuple(fc.constantFrom(...binary), atom, inner),
  );
}

function byState(analysis, property) {
  const [{ states, failure }] = check(analysis, `filter(printall, ${property})`);
  expect(failure).toBeUndefined();
  return states;
}
const valuesOf = (analysis, property) => byState(analysis, property).map(({ value }) => value);

describe("random chains and formulas", () => {
  test("a probability is that of the conditioned chain, and 0 and 1 are told apart from the rest", () => {
    const property = fc.property(chains(5), formulas(5, 3), fc.nat(4), ({ text, chain }, formula, single) => {
      const [analysis, path, exact] = [analyse(text), textOf(formula), probabilities(chain, formula)];
      const [alone] = check(analysis, `filter(state, P=? [ ${path} ], s=${single})`);
      const found = [
        ...byState(analysis, `P=? [ ${path} ]`).entries(),
        [single, { ...alone, error: alone.error.size }],
      ];
      for (const [state, { value, error }] of found) {
        expect(Math.abs(value - exact[state].toNumber())).toBeLessThanOrEqual(error + 1e-15 * value);
        expect(error).toBeLessThanOrEqual(1e-6 * value);
      }
      expect(valuesOf(analysis, `P>0 [ ${path} ]`)).toEqual(exact.map(({ sign }) => sign > 0));
      expect(valuesOf(analysis, `P>=1 [ ${path} ]`)).toEqual(exact.map((value) => one.minus(value).sign === 0));
    });
    fc.assert(property, { numRuns: 150 });
  });

  test("E and A agree with a search for a path that ends in a loop", () => {
    const property = fc.property(chains(3), formulas(3, 2), ({ text, chain }, formula) => {
      const exists = (wanted) => chain.states.map((state) => hasLasso(chain, wanted, 8, [state]));
      const analysis = analyse(text);
      expect(valuesOf(analysis, `E [ ${textOf(formula)} ]`)).toEqual(exists(formula));
      expect(valuesOf(analysis, `A [ ${textOf(formula)} ]`)).toEqual(exists(["!", formula]).map((is) => !is));
    });
    fc.assert(property, { numRuns: 80 });
  });

  test("a co-safe reward is the mean over the paths of an acyclic chain", () => {
    const acyclic = chains(5, ["ctmc"], (from, to) => from < to);
    const property = fc.property(acyclic, formulas(5, 2, ["X", "F"], ["&", "|", "U"]), ({ text, chain }, operand) => {
      const formula = ["&", operand, ["F", ["atom", chain.all]]];
      byState(analyse(text), `R=? [ ${textOf(formula)} ]`).forEach(({ value }, state) => {
        const exact = rewardUntilShown(chain, formula, [1, 2, 3, 4, 5], 8, [state]);
        expect(value).toEqual(exact === Infinity ? exact : expect.closeTo(exact, 5));
      });
    });
    fc.assert(property, { numRuns: 80 });
  });
});

const die = (faces) => `dtmc module m x : [0..${faces}];
  [] true -> ${Array.from({ length: faces }, (_, face) => `1/${faces} : (x'=${face + 1})`).join(" + ")}; endmodule
  rewards "throws" [] true : 1; endrewards`;

test.each([
  ["R=? [ (F x=1) & (F x=2) & (F x=3) & (F x=4) & (F x=5) & (F x=6) ]", 14.7],
  ["R=? [ F (x=6 & X x=6) ]", 42],
  ["R=? [ F (x=5 & X x=6) ]", 36],
  ["R=? [ !(G x!=6) ]", 6],
  ["R=? [ X true ]", 1],
  ["R=? [ (X X x=1) | (X X x!=1) ]", 2],
  ["P=? [ X x<6 U x=6 ]", 0],
  ["P=? [ X X P>0.1 [ X x=1 ] ]", 1],
  ["P=? [ (x!=1 U x=2) & (x!=3 U x=2) ]", 1 / 3],
])("with a die, %s is %d", (property, value) => {
  expect(check(die(6), property)[0].value).toBeCloseTo(value, 5);
});

test("a formula that almost surely holds need not hold on every path", () => {
  const rows = check(die(2), ["P>=1 [ G F x=1 ]", "A [ G F x=1 ]", "E [ F G x=2 ]", "P>0 [ F G x=2 ]"]);
  expect(rows.map(({ value }) => value)).toEqual([true, false, true, false]);
});

test("a rare fate and its complement keep their digits, with a proved error", () => {
  const text = "ctmc module m x : [0..3]; [] x=0 -> 1e-30 : (x'=2) + 1 : (x'=1); [] x>1 -> (x'=5-x); endmodule";
  for (const { value, error } of check(text, ["P=? [ G F x=3 ]", "1 - P=? [ F G x!=3 ]"])) {
    expect(value / 1e-30).toBeCloseTo(1, 6);
    expect(error.kind).toBe("bound");
  }
});

test("the product of a chain of 2^60 states stays on the diagrams", () => {
  const switches = Array.from(
    { length: 60 },
    (_, i) => `module m${i} b${i} : bool; [] true -> (b${i}'=!b${i}); endmodule`,
  );
  const properties = [
    "P>=1 [ G (b0 => F (b59 & X !b59)) ]",
    "P>0 [ F G b7 ]",
    "E [ F G b7 ]",
    "P=? [ X X (b0 & b59) ]",
  ];
  const rows = check(`ctmc ${switches.join("\n")}`, properties, { reduce: false });
  expect(rows.map(({ value }) => value)).toEqual([true, false, true, expect.closeTo(2 / 3600, 12)]);
});

test.each([
  ["R=? [ G F x=1 ]", /1:7: R needs a co-safe formula/],
  ["R=? [ X !(F x=1) ]", /1:11: R needs a co-safe formula/],
  ["P=? [ X (F<=2 x=1) ]", /1:10: a bound is not supported inside an LTL formula/],
  ["P=? [ F x=1 & F x=2 ]", /brackets must say/],
  ["P=? [ G x=1 => x=2 & !F x=2 ]", /brackets must say/],
  ["P=? [ x=0 U x=1 U x=2 ]", /brackets must say/],
  ["P=? [ (F x=1) = (F x=2) ]", /joined to others only by/],
  ["P=? [ G F x ]", /an operand of F must be a Boolean/],
  ["P=? [ X<=1 x=1 ]", /X takes one step/],
  ["P=? [ F<=2.5 x=1 ]", /whole number/],
])("%s is refused", (property, message) => {
  expect(check(die(2), property)[0].failure.message).toMatch(message);
});

test("an smp refuses LTL by name", () => {
  const text = "smp module m x : bool; [] true -> (x'=!x) after det(1); endmodule";
  expect(check(text, "P=? [ G F x ]")[0].failure.message).toMatch(/LTL is not supported for an smp/);
});
