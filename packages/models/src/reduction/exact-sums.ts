// Sums of rates that do not depend on their order. A rate is cut into digits at fixed binary places, and a small diagram
// below all levels of the states maps each place to its part. Adding parts of one place is exact for 2^27 terms.
import { type Diagram, forEachMinterm, type Manager, minterm, ZERO } from "@sojourn/bdd";
import type { TemporaryManager } from "./temporary-manager.js";

/** The first of the levels that number a place. */
export const PLACE_LEVEL = 2 ** 29;
const PLACE_BITS = 7;
const DIGIT_BITS = 26;
const LEAST_EXPONENT = -1074;
const LAST_PLACE = Math.floor((1023 - LEAST_EXPONENT) / DIGIT_BITS);

const unitOf = (place: number): number => 2 ** (LEAST_EXPONENT + DIGIT_BITS * place);
const floorTo = (value: number, place: number): number => Math.floor(value / unitOf(place)) * unitOf(place);

const placeLevels = Array.from({ length: PLACE_BITS }, (_, at) => PLACE_LEVEL + at);

/** Imports a diagram without negative values, with each value in parts. */
export function importInParts(manager: TemporaryManager, diagram: Diagram): Diagram {
  const leaf = (terminal: Diagram): Diagram => {
    let [rest, parts] = [manager.home.value(terminal), ZERO];
    const top = Math.min(LAST_PLACE, Math.ceil((Math.log2(rest) + 1 - LEAST_EXPONENT) / DIGIT_BITS));
    for (let place = top; rest > 0; place--) {
      const part = floorTo(rest, place);
      parts = manager.plus(parts, minterm(manager, placeLevels, place, manager.constant(part)));
      rest -= part;
    }
    return parts;
  };
  return manager.importFromHome(diagram, { leaf });
}

export interface Sum {
  /** Rounded once. */
  readonly value: number;
  /** The same for two sums exactly if they are equal. */
  readonly digits: string;
}

/** Reads a diagram of the places. */
export function sumIn(manager: Manager, places: Diagram): Sum {
  const parts: number[] = [];
  let [next, carry] = [0, 0];
  const settle = (part: number): void => {
    const total = part + carry;
    carry = next++ < LAST_PLACE ? floorTo(total, next) : 0;
    if (total > carry) parts.push(total - carry);
  };
  forEachMinterm(manager, placeLevels, places, (place, part) => {
    while (carry > 0 && next < place) settle(0);
    next = place;
    settle(manager.value(part));
  });
  while (carry > 0) settle(0);
  return { value: parts.reduce((sum, part) => sum + part, 0), digits: parts.join() };
}
