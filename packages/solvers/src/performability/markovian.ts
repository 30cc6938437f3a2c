// The Markovian approximation (Cloth and Haverkort, section 3.5): a state with reward rate r rises by one level of
// height dy at the rate r / dy. That replaces the bound by an Erlang variable with the same mean.
import { Poisson } from "../core/index.js";
import { type GridMethod, orderAt } from "./grid.js";
import { CALL_COST, greatest } from "./numbers.js";
import { entriesOf, forEachTransition } from "./reward-model.js";
import { RewardTable } from "./reward-table.js";
import { Stencil, stencilCost } from "./stencil.js";

/** Where the Poisson series is cut. It is far below epsilon, because extrapolation magnifies it. */
const TAIL = 1e-15;
const FIRST_LEVELS = 4;

export const markovian: GridMethod = (model, time, bound, { monitor }) => {
  const { workspace, size, rewards, exitRates, starts } = model;
  const risesOf = (levels: number): Float64Array => rewards.map((reward) => (reward * levels) / bound);
  const rateOf = (rises: Float64Array): number => greatest(rises.map((rise, state) => rise + exitRates[state]));

  function solve(levels: number): Float64Array {
    const rises = risesOf(levels);
    const rate = rateOf(rises);
    using arena = workspace.arena();
    const layout = new RewardTable(model, levels, 1);
    let [table, next] = layout.initial(arena, 2);
    const jump = new Stencil(workspace, arena, size, (visit) => {
      for (const [state, rise] of rises.entries()) {
        visit(state, state, 1 - (rise + exitRates[state]) / rate);
        visit(state, state, rise / rate, 1);
      }
      forEachTransition(model, (source, target, own) => visit(source, target, own / rate));
    });
    const jumps = new Poisson(rate * time);
    const values = new Float64Array(starts.length);
    for (let n = 0, last = jumps.truncationPoint(TAIL); ; n++) {
      if (n >= jumps.first) layout.collect(table, jumps.weight(n), values);
      if (n === last) return values;
      monitor?.progress({ phase: "uniformization", fraction: n / last });
      jump.apply(table, next, layout);
      [table, next] = [next, table];
    }
  }

  return {
    extent: bound,
    order: orderAt(model, time, bound),
    fewestCells: 1,
    firstCells: FIRST_LEVELS,
    work: (levels) =>
      (1 + rateOf(risesOf(levels)) * time) * (stencilCost(entriesOf(model) + size, size, levels) + CALL_COST),
    solve,
  };
};
