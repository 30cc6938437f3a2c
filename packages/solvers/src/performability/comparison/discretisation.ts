// Tijms and Veldman's scheme (Cloth and Haverkort, section 3.4): at most one transition in each time step. It is run
// backwards on the distribution function, so that one pass serves all starts.
import { entryCount, forEachTransition } from "../model/reward-model.js";
import { stencilCost } from "../model/stencil.js";
import { type GridScheme, onGrid } from "./grid.js";
import { TimeGrid } from "./time-grid.js";

const scheme: GridScheme = (model, time, bound, options) => {
  const { workspace, size, exitRates } = model;
  const grid = new TimeGrid(model, time, bound, options.step !== undefined);

  function solve(cells: number): Float64Array {
    const steps = grid.steps(cells);
    const length = time / steps;
    using arena = workspace.arena();
    const layout = grid.table(cells);
    let [table, next] = layout.initial(arena, 2);
    const advance = layout.stencil(arena, (plain) => {
      const visit = grid.earning(layout, plain);
      for (const [state, exit] of exitRates.entries()) visit(state, state, Math.max(0, 1 - exit * length));
      forEachTransition(model, (source, target, rate) => visit(source, target, rate * length));
    });
    for (let step = 0; step < steps; step++) {
      options.monitor?.progress({ phase: "time steps", fraction: step / steps });
      advance.apply(table, next, layout);
      [table, next] = [next, table];
    }
    return layout.read(table);
  }

  const work = (cells: number): number =>
    grid.steps(cells) * stencilCost(2 * entryCount(model), size, grid.table(cells).width);
  return { ...grid.shape, work, solve };
};

export const discretisation = onGrid(
  "discretisation",
  "steps in time and reward, with at most one transition in each",
  scheme,
);
