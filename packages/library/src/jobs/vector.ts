// The probability of each state, as comma-separated values.

import type { Distribution, Result } from "@sojourn/checker";
import type { StateSpace } from "@sojourn/models";

/** Returns a row for each distribution, whose error is that of the whole vector. */
export function writeVector(
  write: (lines: Iterable<string>) => void,
  space: StateSpace,
  solve: () => Iterable<Distribution>,
): Result[] {
  const { variables } = space.model;
  const rows: Result[] = [];
  function* lines(): Generator<string> {
    let started = performance.now();
    for (const { probabilities, warnings, ...about } of solve()) {
      const seconds = (performance.now() - started) / 1000;
      const [heading, lead] = about.time === undefined ? ["", ""] : ["time,", `${about.time},`];
      // Variables are identifiers, so their names need no quotes and start no formula.
      if (rows.length === 0) yield `${heading}${variables.map(({ name }) => `${name},`).join("")}probability`;
      let [state, value] = [0, 0];
      for (const values of space.valuations(space.reachable)) {
        const cells = values.map((cell, index) => (variables[index].type === "bool" ? cell === 1 : cell));
        value += probabilities[state];
        yield `${lead}${[...cells, probabilities[state++]]}`;
      }
      rows.push({ measure: "sum of the vector", ...about, value, seconds, ...(warnings.length > 0 && { warnings }) });
      started = performance.now();
    }
  }
  write(lines());
  return rows;
}
