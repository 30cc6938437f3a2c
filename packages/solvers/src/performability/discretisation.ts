// Tijms and Veldman's scheme (Cloth and Haverkort, section 3.4): at most one transition in each time step. It is run
// backwards on the distribution function, so that one pass serves all starts.
import type { GridMethod } from "./grid.js";
import { Lattice } from "./lattice.js";
import { CALL_COST, SAME_REWARD } from "./numbers.js";
import { entriesOf, forEachTransition, uniformRate } from "./reward-model.js";
import { Stencil, stencilCost } from "./stencil.js";

export const discretisation: GridMethod = (model, time, bound, { onProgress }) => {
  const { workspace, size, exitRates, starts } = model;
  const lattice = new Lattice(model, time, bound);

  function solve(steps: number): Float64Array {
    const length = time / steps;
    using arena = workspace.arena();
    const layout = lattice.table(steps);
    let [table, next] = layout.initial(arena, 2);
    const advance = new Stencil(workspace, arena, size, (plain) => {
      const visit = lattice.earning(steps, plain);
      for (const [state, exit] of exitRates.entries()) visit(state, state, Math.max(0, 1 - exit * length));
      forEachTransition(model, (source, target, rate) => visit(source, target, rate * length));
    });
    for (let step = 0; step < steps; step++) {
      onProgress?.({ phase: "time steps", fraction: step / steps });
      advance.apply(table, next, layout);
      [table, next] = [next, table];
    }
    return layout.collect(table, 1, new Float64Array(starts.length));
  }

  return {
    extent: time,
    order: 1,
    // The chance of a transition in one step must not exceed 1.
    fewestCells: Math.max(1, Math.ceil(uniformRate(model) * time * (1 - SAME_REWARD))),
    firstCells: lattice.firstSteps,
    work: (steps) => steps * (stencilCost(2 * entriesOf(model), size, lattice.width(steps)) + CALL_COST),
    solve,
  };
};
