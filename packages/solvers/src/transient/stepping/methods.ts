// Each stepper on its own. None gives up, so there is always an outcome.
import { refuseElimination } from "../../direct/index.js";
import type { Arena } from "../../runtime/index.js";
import type { TransientMethod } from "../accumulators.js";
import type { Evolution, Outcome, TransientOptions } from "../problem.js";
import { ChebyshevStepper } from "./chebyshev.js";
import { integrate, type TimeStepper } from "./integrator.js";
import { KrylovStepper } from "./krylov.js";
import { ShiftInvertStepper } from "./shift-invert.js";

function alone(make: (arena: Arena, evolution: Evolution, options: TransientOptions) => TimeStepper): TransientMethod {
  return (evolution, accumulator, options) =>
    integrate(evolution, accumulator, (arena) => make(arena, evolution, options), options) as Outcome;
}

export const krylov = alone((arena, evolution) => new KrylovStepper(arena, evolution));
export const chebyshev = alone((arena, evolution) => new ChebyshevStepper(arena, evolution));
export const resolvent = alone(
  (arena, evolution, options) =>
    ShiftInvertStepper.of(arena, evolution, options, Infinity) ??
    refuseElimination(evolution.chain, { method: "resolvent" }),
);
