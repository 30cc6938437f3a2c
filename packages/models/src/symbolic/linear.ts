// Integer expressions that are linear in the bits of a state. Their diagrams are built directly, so `x<K` and `x'=x+1`
// cost the number of bits of x, where a table of its values would cost their number.
import { type Diagram, type Manager, ONE, ZERO } from "@sojourn/bdd";
import type { Field, Side } from "./encoding.js";

/** `constant`, plus the weight of each level whose bit is 1. */
export interface Linear {
  readonly constant: number;
  readonly terms: readonly { readonly level: number; readonly weight: number }[];
}

export const linearConstant = (constant: number): Linear => ({ constant, terms: [] });

export function linearCode({ firstBit, bits }: Pick<Field, "firstBit" | "bits">, side: Side): Linear {
  const terms = [];
  for (let depth = 0; depth < bits; depth++)
    terms.push({ level: side(firstBit + depth), weight: 2 ** (bits - 1 - depth) });
  return { constant: 0, terms };
}

/** The value of a variable whose domain is evenly spaced. */
export function linearValue(field: Field, side: Side): Linear {
  return { constant: field.domain.first, terms: scaled(linearCode(field, side), field.domain.step).terms };
}

export function scaled({ constant, terms }: Linear, factor: number): Linear {
  return { constant: constant * factor, terms: terms.map(({ level, weight }) => ({ level, weight: weight * factor })) };
}

/** The sum, with its terms in the order of their levels. */
export function sum(forms: readonly Linear[]): Linear {
  const terms: { level: number; weight: number }[] = [];
  let constant = 0;
  for (const form of forms) {
    constant += form.constant;
    for (const term of form.terms) terms.push(term);
  }
  terms.sort((a, b) => a.level - b.level);
  const merged: typeof terms = [];
  for (const { level, weight } of terms) {
    const total = merged[merged.length - 1]?.level === level ? weight + (merged.pop()?.weight ?? 0) : weight;
    if (total !== 0) merged.push({ level, weight: total });
  }
  return { constant, terms: merged };
}

/** Whether all partial sums are integers that a double holds exactly. */
export function isExact({ constant, terms }: Linear): boolean {
  const size = terms.reduce((total, { weight }) => total + Math.abs(weight), Math.abs(constant));
  return size <= Number.MAX_SAFE_INTEGER && Number.isInteger(constant);
}

/** The least and the greatest value. */
export function bounds({ constant, terms }: Linear): [number, number] {
  let [least, most] = [constant, constant];
  for (const { weight } of terms) {
    if (weight < 0) least += weight;
    else most += weight;
  }
  return [least, most];
}

/** The diagram of the form's value. */
export function tabulate(manager: Manager, form: Linear): Diagram {
  return unfold(manager, form, (least, most) => (least === most ? manager.constant(least) : undefined));
}

/** The set in which `low <= form <= high`. */
export function between(manager: Manager, form: Linear, low: number, high: number): Diagram {
  if (low > high) return ZERO;
  return unfold(manager, form, (least, most) => {
    if (most < low || least > high) return ZERO;
    return least >= low && most <= high ? ONE : undefined;
  });
}

/** Fixes one bit after another, until `decide` can tell the result from the range of values that remains. */
function unfold(manager: Manager, form: Linear, decide: (least: number, most: number) => Diagram | undefined): Diagram {
  const known: Map<number, Diagram>[] = [];
  function from(index: number, least: number, most: number): Diagram {
    let result = decide(least, most) ?? known[index]?.get(least);
    if (result !== undefined) return result;
    const { level, weight } = form.terms[index];
    const smaller = from(index + 1, least, most - Math.abs(weight));
    const larger = from(index + 1, least + Math.abs(weight), most);
    result = weight > 0 ? manager.node(level, smaller, larger) : manager.node(level, larger, smaller);
    known[index] ??= new Map();
    known[index].set(least, result);
    return result;
  }
  return from(0, ...bounds(form));
}
