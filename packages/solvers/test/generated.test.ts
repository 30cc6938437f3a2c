// Steady states of seeded chains against their closed forms. The error that is reported must cover the true one, with no
// slack. CHAINS=300 runs that many of each family, and prints the counts; SEED moves on to others.
import { OutOfReachError } from "@sojourn/bdd";
import { afterAll, expect, test } from "vitest";
import { tuning } from "../src/core/index.js";
import { solveStationary } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { FAMILIES, generate } from "./support/product-forms.js";

const { CHAINS, SEED = 1 } = process.env;
const chains = Number(CHAINS ?? 4);

// Only aggregated chains fit this budget, so that chains of thousands of states stand for those past elimination.
Object.assign(tuning.direct, { limit: 1e5 });

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

function outcomeOf(family, seed) {
  const { form, measures: exact, start } = generate(family, seed, seed % 10 === 0 ? 30_000 : 3000);
  using chain = form.chain(workspace);
  using arena = workspace.arena();
  const measures = exact.map(({ values }) => chain.paged(arena, values));
  const distribution = seed % 3 === 0 ? new Float64Array(chain.size) : undefined;
  const covers = ({ values }) =>
    values.every(({ value, error }, index) => Math.abs(value - exact[index].mean) <= error.size);
  try {
    const solution = solveStationary({ chain, measures, start, distribution }, { epsilon: 1e-6, absolute: false });
    const isProved = solution.values.every(({ error }) => error.kind === "bound");
    const pi = form.distribution();
    const terms = distribution?.map((share, state) => Math.abs(exact[0].values[state] * (share - pi[state]))) ?? [];
    const distance = terms.reduce((sum, term) => sum + term, 0);
    if (!(covers(solution) && distance <= solution.values[0].error.size)) return "wrong";
    return !isProved ? "estimated" : solution.warnings.length > 0 ? "proved short of epsilon" : "proved";
  } catch (error) {
    if (!(error instanceof OutOfReachError)) throw error;
    return error.solution && !covers(error.solution) ? "wrong" : "refused";
  }
}

test.each(Object.keys(FAMILIES))("%s", { timeout: 20_000 * chains }, (family) => {
  const seeds = Array.from({ length: chains }, (_, at) => (Number(SEED) - 1) * chains + at + 1);
  const byOutcome = {};
  for (const seed of seeds) {
    const outcome = outcomeOf(family, seed);
    byOutcome[outcome] = [...(byOutcome[outcome] ?? []), seed];
  }
  const counts = Object.entries(byOutcome).map(([outcome, found]) => `${found.length} ${outcome}`);
  if (CHAINS) console.log(`${family}: ${counts.join(", ")}`, { ...byOutcome, proved: undefined });
  expect(byOutcome.wrong).toBeUndefined();
  expect(byOutcome.proved.length).toBeGreaterThanOrEqual(0.6 * chains);
});
