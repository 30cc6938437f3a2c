// A probability that turns out to be near 1 is solved again, on its other side.
import { type Diagram, ZERO } from "@sojourn/bdd";
import {
  complementFloor,
  type Deferred,
  needsComplement,
  once,
  oneMinus,
  SolveLog,
  unlessRefused,
} from "../../core/index.js";
import type { Context } from "./context.js";
import { isSingle, mapIn, type Quantity, statesWhere } from "./quantity.js";

/** Poses the side that was asked for, or the opposite one. */
type Side = (context: Context, wanted: Diagram, isOpposite: boolean) => Deferred<Quantity>;

export function fromSmallerSide(context: Context, side: Side, wanted: Diagram): Deferred<Quantity> {
  const { space, manager, accuracy, start } = context;
  const direct = side(context, wanted, false);
  const log = new SolveLog();
  const poseOpposite = (states: Diagram) =>
    unlessRefused(() => side({ ...context, log, floor: complementFloor(accuracy), isReserve: true }, states, true));
  // Solves from one start are shared, so all reserves must be posed before the first is needed.
  const reserve = start !== undefined || isSingle(space, wanted) ? poseOpposite(wanted) : undefined;
  return once(() => {
    const own = direct();
    const near = statesWhere(manager, own, wanted, (reading) => needsComplement(reading, accuracy));
    const posed = near === ZERO ? undefined : (reserve ?? poseOpposite(near));
    const opposite = posed && unlessRefused(posed);
    // A refusal or a warning would speak of a value that nobody asked for. Then the first side stands.
    if (!opposite || log.warnings.size > 0) return own;
    const other = mapIn(manager, opposite, near, oneMinus);
    const isBetter = manager.apply((a, b) => Number(a < b), other.error, own.error);
    const better = manager.and(near, isBetter);
    if (better === ZERO) return own;
    context.log.include(log);
    return { value: manager.ite(better, other.value, own.value), error: manager.ite(better, other.error, own.error) };
  });
}
