// The operators of the language, in every wanted state at once.
import { type Diagram, type Manager, TripleTable, ZERO } from "@sojourn/bdd";
import { calculate, type Operator } from "../../core/index.js";
import type { Quantity } from "./quantity.js";

interface Calculated extends Quantity {
  /** The states in which the errors leave the result open. */
  readonly open: Diagram;
  readonly undefinedIn: Diagram;
}

/**
 * Applies an operator in the wanted states; a unary one ignores `b`. A solver's vector makes a diagram without any
 * sharing, so value and error are found in one walk rather than by a dozen operations on diagrams.
 */
export function calculateIn(
  manager: Manager,
  operator: Operator,
  a: Quantity,
  b: Quantity,
  wanted: Diagram,
): Calculated {
  const [prefixes, known] = [new TripleTable(), new TripleTable()];
  // By result, of which the first is that of an unwanted state.
  const [values, errors] = [[ZERO], [ZERO]];
  let prefixCount = 0;
  let isFaulty = false;

  function walk(set: Diagram, av: Diagram, ae: Diagram, bv: Diagram, be: Diagram): number {
    if (set === ZERO) return 0;
    const prefix = prefixes.get(set, bv, be) ?? prefixes.set(set, bv, be, prefixCount++);
    const found = known.get(prefix, av, ae);
    if (found !== undefined) return found;
    const level = Math.min(
      manager.level(set),
      manager.level(av),
      manager.level(ae),
      manager.level(bv),
      manager.level(be),
    );
    if (level === manager.level(ZERO)) {
      const read = (value: Diagram, error: Diagram) => ({ value: manager.value(value), error: manager.value(error) });
      const { value, error } = calculate(operator, read(av, ae), read(bv, be));
      isFaulty ||= Number.isNaN(value) || Number.isNaN(error);
      values.push(manager.constant(value));
      errors.push(manager.constant(error));
    } else {
      const [low, high] = [0, 1].map((bit) => {
        const part = (d: Diagram): Diagram => manager.cofactor(d, level, bit);
        return walk(part(set), part(av), part(ae), part(bv), part(be));
      });
      values.push(manager.node(level, values[low], values[high]));
      errors.push(manager.node(level, errors[low], errors[high]));
    }
    return known.set(prefix, av, ae, values.length - 1);
  }

  const result = walk(wanted, a.value, a.error, b.value, b.error);
  const [value, error] = [values[result], errors[result]];
  const faults = (d: Diagram): Diagram => (isFaulty ? manager.where(d, Number.isNaN) : ZERO);
  return { value, error, open: faults(error), undefinedIn: faults(value) };
}
