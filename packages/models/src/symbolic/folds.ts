import { type Diagram, type Manager, ONE, ZERO } from "@sojourn/bdd";
import { remember } from "../ir/remember.js";

/** Combines neighbours in rounds, so that a long list costs n log n even where the results keep growing. */
export function balanced<T>(items: readonly T[], combine: (a: T, b: T) => T, empty: T): T {
  const range = (start: number, end: number): T => {
    const middle = (start + end) >> 1;
    return middle === start ? items[start] : combine(range(start, middle), range(middle, end));
  };
  return items.length === 0 ? empty : range(0, items.length);
}

export const sumOf = (manager: Manager, terms: readonly Diagram[]): Diagram =>
  balanced(terms, (a, b) => manager.plus(a, b), ZERO);

export const unionOf = (manager: Manager, sets: readonly Diagram[]): Diagram =>
  balanced(sets, (a, b) => manager.or(a, b), ZERO);

export const intersectionOf = (manager: Manager, sets: readonly Diagram[]): Diagram =>
  balanced(sets, (a, b) => manager.and(a, b), ONE);

/** The distinct values that `f` takes in `within`, each with the set in which it does. */
export function levelSets(manager: Manager, f: Diagram, within: Diagram): Map<number, Diagram> {
  const known = new Map<Diagram, Map<number, Diagram>>();
  const split = (d: Diagram): Map<number, Diagram> =>
    remember(known, d, () => {
      if (manager.isTerminal(d)) return new Map(d === ZERO ? [] : [[manager.value(d), ONE]]);
      const [low, high] = [split(manager.low(d)), split(manager.high(d))];
      const joined = (value: number): Diagram =>
        manager.node(manager.level(d), low.get(value) ?? ZERO, high.get(value) ?? ZERO);
      return new Map([...low.keys(), ...high.keys()].map((value) => [value, joined(value)]));
    });
  const sets = split(manager.times(f, within));
  const zero = manager.without(within, f);
  return zero === ZERO ? sets : sets.set(0, zero);
}
