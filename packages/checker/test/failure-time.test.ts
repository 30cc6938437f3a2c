// The time until both of a pair are down is the sum of two exponential delays, whatever else goes on in the system.
import { describe, expect, it } from "vitest";
import { expectCovered, pairFailure } from "../../solvers/test/support/transient.js";
import { analyse } from "./support/ask.js";
import { passage } from "./support/semi-markov.js";

/** Slicing would leave three states. */
const WHOLE = { reduce: false };

function pairAmongOthers(failure, repair) {
  const other = (n) =>
    `module other${n} y${n} : bool; [] !y${n} -> 1e-5 : (y${n}'=true); [] y${n} -> 30 : (y${n}'=false);`;
  const model = `ctmc
    module pair down : [0..2]; [] down<2 -> (2-down)*${failure} : (down'=down+1); [] down=1 -> ${repair} : (down'=0); endmodule
    ${Array.from({ length: 13 }, (_, n) => `${other(n)} endmodule`).join("\n")}`;
  return { analysis: analyse(model), ...pairFailure(failure, repair) };
}

describe("the failure time of a reliable system", () => {
  it("has its table and its quantiles, over 1e10 jumps of the fastest state", () => {
    const { analysis, cdf, density } = pairAmongOthers(1e-3, 10);
    const { rows, row, all } = passage(analysis, { to: "down=2", quantiles: [0.5] }, WHOLE);
    expect(rows.flatMap(({ warnings = [] }) => warnings)).toEqual([]);
    const median = row("quantile", 0.5);
    expect(cdf(median.value - median.error.size)).toBeLessThanOrEqual(0.5);
    expect(cdf(median.value + median.error.size)).toBeGreaterThanOrEqual(0.5);
    expect(all("cdf").at(-1).value).toBeGreaterThan(0.99);
    expect(all("cdf").at(-1).value).toBeLessThan(0.996);
    for (const found of all("cdf")) expectCovered(found, cdf(found.time), 1e-6 * found.value);
    for (const found of all("density")) expectCovered(found, density(found.time), 1e-6 * 1e-5);
  });

  it("has its moments, though no residual can prove them", () => {
    const { analysis, mean, variance } = pairAmongOthers(1e-6, 10);
    const { row } = passage(analysis, { to: "down=2", times: [0] }, WHOLE);
    expectCovered(row("mean"), mean, 1e-6 * mean, 1e-14 * mean);
    expectCovered(row("variance"), variance, 1e-6 * variance, 1e-14 * variance);
  });

  it("keeps the digits of a tiny density where uniformization is quick", () => {
    const { analysis, density } = pairAmongOthers(1e-6, 10);
    const { row } = passage(analysis, { to: "down=2", times: [2] }, WHOLE);
    expectCovered(row("density", 2), density(2), 1e-6 * density(2));
  });
});
