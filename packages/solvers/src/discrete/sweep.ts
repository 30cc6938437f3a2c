// The values of one component after another, each from those that it leads to. The inverse of a component's matrix is
// non-negative, and so passes on the errors of those values as it does the values.
import { UNIT_ROUNDOFF } from "../core/index.js";
import type { AbsorptionProblem, AbsorptionSolution } from "../linear/index.js";
import { type Chain, CompressedChain, type CompressedRows } from "../matrix/index.js";
import { FLUSHED } from "./problem.js";
import { SmallComponent } from "./small-component.js";

export class Sweep {
  /** Until a state is solved, they hold its right-hand side and its rate of absorption. */
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** By state, 1 + its position in the component that is being solved, and else 0. */
  private readonly positions: Int32Array;
  private readonly small: SmallComponent;
  private readonly chain: Chain;

  constructor(
    { chain, b }: AbsorptionProblem,
    private readonly rows: CompressedRows,
    mostSmall: number,
  ) {
    this.chain = chain;
    this.values = b.expand();
    this.errors = chain.absorptionRates.expand();
    this.positions = new Int32Array(chain.size);
    this.small = new SmallComponent(mostSmall);
  }

  solveState(state: number): void {
    const { values, errors } = this;
    const { starts, columns, values: rates } = this.rows;
    let exit = errors[state];
    let value = values[state];
    let error = FLUSHED;
    for (let entry = starts[state]; entry < starts[state + 1]; entry++) {
      exit += rates[entry];
      value += rates[entry] * values[columns[entry]];
      error += rates[entry] * errors[columns[entry]];
    }
    const relative = (2 * (starts[state + 1] - starts[state]) + 6) * UNIT_ROUNDOFF;
    values[state] = value / exit;
    errors[state] = (error + relative * (value + error)) / exit;
  }

  solveSmall(members: Uint32Array): boolean {
    const { small } = this;
    small.begin(members.length);
    this.forEachRow(
      members,
      (row, column, rate) => small.setRate(row, column, rate),
      (row, exit, value, error, terms) => small.setOutflow(row, exit, value, error, terms),
    );
    if (!small.solve()) return false;
    this.store(members, small.values, small.errors);
    return true;
  }

  /** If what flows in has a relative error of at most r in every state, then so has the solution. */
  solveLarge(members: Uint32Array, solve: (problem: AbsorptionProblem) => AbsorptionSolution): void {
    const { workspace } = this.chain;
    const inflow = new Float64Array(members.length);
    let [inherited, roundings] = [0, 0];
    using chain = new CompressedChain(workspace, members.length, (visit) => {
      roundings = 0;
      this.forEachRow(members, visit, (row, exit, value, error, terms) => {
        visit(row, -1, exit);
        inflow[row] = value;
        if (terms > 0) inherited = Math.max(inherited, error / value);
        if (terms > 0) roundings += 2 * (terms + 1);
      });
    });
    using arena = workspace.arena();
    const { values, errors, kind } = solve({ chain, b: chain.paged(arena, inflow) });
    const relative = inherited + Math.expm1(roundings * UNIT_ROUNDOFF) * (1 + inherited);
    this.store(
      members,
      values,
      errors.map((error, row) => (kind === "bound" ? error + relative * (values[row] + error) : Infinity)),
    );
  }

  /** Gives the rates within a component, and for each row what leaves it: the rate, the value and the error. */
  private forEachRow(
    members: Uint32Array,
    within: (row: number, column: number, rate: number) => void,
    leaving: (row: number, exit: number, value: number, error: number, terms: number) => void,
  ): void {
    const { values, errors, positions } = this;
    const { starts, columns, values: rates } = this.rows;
    for (let row = 0; row < members.length; row++) positions[members[row]] = row + 1;
    for (let row = 0; row < members.length; row++) {
      const state = members[row];
      let exit = errors[state];
      let value = values[state];
      let error = FLUSHED;
      let terms = 0;
      for (let entry = starts[state]; entry < starts[state + 1]; entry++) {
        const target = columns[entry];
        if (positions[target] > 0) {
          within(row, positions[target] - 1, rates[entry]);
          continue;
        }
        exit += rates[entry];
        value += rates[entry] * values[target];
        error += rates[entry] * errors[target];
        terms++;
      }
      leaving(row, exit, value, error, terms);
    }
    for (let row = 0; row < members.length; row++) positions[members[row]] = 0;
  }

  private store(members: Uint32Array, values: Float64Array, errors: Float64Array): void {
    for (let row = 0; row < members.length; row++) {
      this.values[members[row]] = values[row];
      this.errors[members[row]] = errors[row];
    }
  }
}
