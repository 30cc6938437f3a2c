// Whatever is done to a valid text, the outcome is a result or an error that names a place.
import { OutOfReachError } from "@sojourn/bdd";
import { InputError } from "@sojourn/models";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse, check } from "./support/ask.js";

const ctmc = `ctmc
const int N = 2; const double mu = 1.5; global g : bool init false;
formula busy = a > 0 & !g;
module one
  a : [0..N] init 0;
  [go] a < N -> busy ? mu / 2 : mu : (a' = min(a + 1, N));
  [] a > 0 -> 2 * a : (a' = mod(a - 1, 3)) & (g' = !g) + 0.5 : true;
endmodule
module two = one [a = b, go = run] endmodule
system (one ||| two {run <- go}) / {go} endsystem
label "full" = a + b = 2 * N;
rewards "cost" a > b : pow(a, 2); [] true : 1; endrewards`;

const smp = `smp
module m
  x : [0..2];
  [] x < 2 priority 2 -> 9 : (x' = x + 1) after uniform(0, 2) + 1 : true after mix(0.5 : det(5), 0.5 : erlang(2, 1));
  [] x > 0 -> (x' = 0) after exp(x);
endmodule
init x < 2 endinit`;

const properties = `const double T = 2; label "low" = a < 1;
"p": P=? [ "low" U[1, T] b = 1 ]; 1 - "p" / 2
R{"cost"}=? [ C<=T ] R=? [ F "full" {a = 1}{max} ]
filter(avg, S=? [ P>0.3 [ X g ] ], E [ G busy ] | A [ a = 0 W b = 2 ])`;

const tokensOf = (text) => text.match(/"\w+"|\w+|->|<-|<=|\.\.|\s+|./g);
const spare = [...new Set(tokensOf(`${ctmc} ${smp} ${properties} - ^ 0 \0 é \\ @`))];

function mutants(text) {
  const tokens = tokensOf(text);
  const edit = fc.tuple(fc.nat(tokens.length - 1), fc.nat(2), fc.array(fc.constantFrom(...spare), { maxLength: 2 }));
  // Swapping like for like mostly keeps the syntax, and so reaches the later stages.
  const kindOf = (token) =>
    /^\d/.test(token) ? "number" : /^[a-z]$/.test(token) ? "name" : /^[-+*/<>=&|^]$/.test(token) ? "operator" : token;
  const swap = fc.nat(tokens.length - 1).chain((at) => {
    const alike = spare.filter((token) => kindOf(token) === kindOf(tokens[at]));
    return fc.tuple(fc.constant(at), fc.constant(1), fc.tuple(fc.constantFrom(...alike)));
  });
  const applied = (edits) =>
    edits.reduce((all, [at, removed, added]) => all.toSpliced(at, removed, ...added), tokens).join("");
  return fc.oneof(
    fc.array(edit, { minLength: 1, maxLength: 2 }).map(applied),
    fc.array(swap, { minLength: 3, maxLength: 12 }).map(applied),
    fc.nat(text.length).map((length) => text.slice(0, length)),
  );
}

function expectSound(rows) {
  for (const { failure, value } of rows) {
    if (failure?.kind === "input") expect(failure.message).toMatch(/^(model|property):\d+:\d+: /);
    else if (!failure) expect([value].flat().some(Number.isNaN)).toBe(false);
  }
}

test("the originals are valid", () => {
  expect(check(ctmc, properties).map(({ failure }) => failure)).toEqual(Array(5).fill(undefined));
  expect(analyse(smp).summary().states).toBe(3n);
});

test("mutated models", () => {
  const property = fc.property(fc.oneof(mutants(ctmc), mutants(smp)), (text) => {
    try {
      expectSound(check(text, ["S=? [ true ]", 'P=? [ F<=1 "deadlock" ]', "R=? [ S ]"]));
    } catch (error) {
      if (!(error instanceof InputError || error instanceof OutOfReachError)) throw error;
      if (error instanceof InputError) expect(error.location?.file).toBe("model");
    }
  });
  fc.assert(property, { numRuns: 400 });
});

test("mutated properties", () => {
  const analysis = analyse(ctmc);
  fc.assert(
    fc.property(mutants(properties), (text) => expectSound(check(analysis, `${text}\n;true`))),
    { numRuns: 150 },
  );
});
