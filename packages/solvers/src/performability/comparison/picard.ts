// Picard's iteration on the integral equation (Cloth and Haverkort, section 3.1),
//   F_s(t, y) = exp(-q_s t) F_s(0, y - r_s t) + integral of exp(-q_s x) (R F)_s(t - x, y - r_s x) dx.
// F at one time depends only on earlier times, so the iteration is taken to its fixed point one time step after the
// other, and only that step is stored.
import { entryCount, forEachTransition, uniformizationRate } from "../model/reward-model.js";
import { stencilCost } from "../model/stencil.js";
import { type GridScheme, onGrid } from "./grid.js";
import { TimeGrid } from "./time-grid.js";

/** What the iteration may leave, over all time steps. It is far below epsilon, because extrapolation magnifies it. */
const RESIDUE = 1e-14;
/** Below this, a weight is taken from its series, which does not cancel. */
const SERIES_BELOW = 1e-3;

/**
 * The trapezoidal rule with exp(-q x) integrated exactly, for `decay` = q * step: the weights of the two ends, in steps.
 * With the plain rule probability is not conserved, which is the instability that the paper reports.
 */
function trapezoid(decay: number): { present: number; past: number } {
  const whole = decay > 0 ? -Math.expm1(-decay) / decay : 1;
  const present = decay < SERIES_BELOW ? 1 / 2 - decay / 6 + decay ** 2 / 24 - decay ** 3 / 120 : (1 - whole) / decay;
  return { present, past: whole - present };
}

const scheme: GridScheme = (model, time, bound, options) => {
  const { workspace, size, exitRates } = model;
  const grid = new TimeGrid(model, time, bound, options.step !== undefined);
  const jumps = uniformizationRate(model) * time;

  /** Each iteration shrinks the distance to the fixed point, which starts below 1, by a known factor. */
  function iterationsFor(steps: number): number {
    const contraction = (jumps / steps) * trapezoid(jumps / steps).present;
    return Math.max(1, Math.ceil(Math.log(RESIDUE / steps) / Math.log(contraction)));
  }

  function solve(cells: number): Float64Array {
    const steps = grid.steps(cells);
    const length = time / steps;
    const weights = Array.from(exitRates, (exit) => trapezoid(exit * length));
    using arena = workspace.arena();
    const layout = grid.table(cells);
    let [table, next, known] = layout.initial(arena, 3);
    const past = layout.stencil(arena, (plain) => {
      const visit = grid.earning(layout, plain);
      for (const [state, exit] of exitRates.entries()) visit(state, state, Math.exp(-exit * length));
      forEachTransition(model, (source, target, rate) => visit(source, target, rate * length * weights[source].past));
    });
    const present = layout.stencil(arena, (visit) =>
      forEachTransition(model, (source, target, rate) =>
        visit(source, target, rate * length * weights[source].present),
      ),
    );
    const iterations = iterationsFor(steps);
    for (let step = 0; step < steps; step++) {
      options.monitor?.progress({ phase: "time steps", fraction: step / steps });
      past.apply(table, known, layout);
      for (let iteration = 0; iteration < iterations; iteration++) {
        present.apply(table, next, layout, known);
        [table, next] = [next, table];
      }
    }
    return layout.read(table);
  }

  function work(cells: number): number {
    const steps = grid.steps(cells);
    const product = stencilCost(entryCount(model), size, grid.table(cells).width);
    return steps * (2 + iterationsFor(steps)) * product;
  }
  // The integral equation holds over any step, however many transitions fall into it.
  return { ...grid.shape, fewestCells: 1, work, solve };
};

export const picard = onGrid("picard", "fixed-point iteration on the integral equation", scheme);
