// The Markovian approximation (Cloth and Haverkort, section 3.5): a state with reward rate r rises by one level of
// height dy at the rate r / dy. That replaces the bound by an Erlang variable with the same mean.
import { tuning } from "../../core/index.js";
import { PoissonSeries, type Terms } from "../../transient/index.js";
import { greatest } from "../model/numbers.js";
import { entryCount, forEachTransition } from "../model/reward-model.js";
import { stencilCost } from "../model/stencil.js";
import { type GridScheme, onGrid } from "./grid.js";
import { RewardTable } from "./reward-table.js";

/** Where the Poisson series is cut. It is far below epsilon, because extrapolation magnifies it. */
const TAIL = 1e-15;

const scheme: GridScheme = (model, time, bound, { monitor }) => {
  const { workspace, size, rewards, exitRates, starts } = model;
  const risesOf = (levels: number): Float64Array => rewards.map((reward) => (reward * levels) / bound);
  const rateOf = (rises: Float64Array): number => greatest(rises.map((rise, state) => rise + exitRates[state]));

  function solve(levels: number): Float64Array {
    const rises = risesOf(levels);
    const rate = rateOf(rises);
    using arena = workspace.arena();
    const layout = new RewardTable(model, levels, 1);
    let [table, next] = layout.initial(arena, 2);
    const jump = layout.stencil(arena, (visit) => {
      for (const [state, rise] of rises.entries()) {
        visit(state, state, 1 - (rise + exitRates[state]) / rate);
        visit(state, state, rise / rate, 1);
      }
      forEachTransition(model, (source, target, own) => visit(source, target, own / rate));
    });
    let values = new Float64Array(starts.length);
    const terms: Terms = {
      step() {
        jump.apply(table, next, layout);
        [table, next] = [next, table];
      },
      add(_, weight) {
        if (weight > 0) values = layout.read(table).map((term, start) => values[start] + weight * term);
      },
    };
    new PoissonSeries([rate * time], TAIL).sum(terms, monitor);
    return values;
  }

  return {
    extent: bound,
    fewestCells: 1,
    firstCells: tuning.performability.firstCells,
    work: (levels) => (1 + rateOf(risesOf(levels)) * time) * stencilCost(entryCount(model) + size, size, levels),
    solve,
  };
};

export const markovian = onGrid("markovian", "a chain over states and reward levels", scheme);
