// Tijms and Veldman's scheme (Cloth and Haverkort, section 3.4): at most one transition in each time step. It is run
// backwards on the distribution function, so that one pass serves all starts.
import type { GridMethod } from "./grid.js";
import { Lattice } from "./lattice.js";
import { CALL_COST } from "./numbers.js";
import { entriesOf, forEachTransition } from "./reward-model.js";
import { Stencil, stencilCost } from "./stencil.js";

export const discretisation: GridMethod = (model, time, bound, options) => {
  const { workspace, size, exitRates, starts } = model;
  const lattice = new Lattice(model, time, bound, options.step !== undefined);

  function solve(cells: number): Float64Array {
    const steps = lattice.steps(cells);
    const length = time / steps;
    using arena = workspace.arena();
    const layout = lattice.table(cells);
    let [table, next] = layout.initial(arena, 2);
    const advance = new Stencil(workspace, arena, size, (plain) => {
      const visit = lattice.earning(layout, plain);
      for (const [state, exit] of exitRates.entries()) visit(state, state, Math.max(0, 1 - exit * length));
      forEachTransition(model, (source, target, rate) => visit(source, target, rate * length));
    });
    for (let step = 0; step < steps; step++) {
      options.monitor?.progress({ phase: "time steps", fraction: step / steps });
      advance.apply(table, next, layout);
      [table, next] = [next, table];
    }
    return layout.collect(table, 1, new Float64Array(starts.length));
  }

  const work = (cells: number): number =>
    lattice.steps(cells) * (stencilCost(2 * entriesOf(model), size, lattice.table(cells).width) + CALL_COST);
  return { ...lattice.shape, work, solve };
};
