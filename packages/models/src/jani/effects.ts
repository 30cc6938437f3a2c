// What the assignments of a transition come to, as functions of the state before it.
import type { Assignment } from "../ir/model.js";
import { subformulasOf } from "../ir/operands.js";
import { InputError } from "../ir/source.js";
import type { TermTable } from "../ir/term-table.js";
import { junction } from "../ir/terms.js";
import { type Edge, type OrderedAssignment, product } from "./automata.js";
import { agreed, readsTransient, type Variables } from "./variables.js";

/** By the index of the variable, transient or not. */
export type Effect = ReadonlyMap<number, Assignment>;

/** The edges of one element that take part in a synchronisation. */
export interface Party {
  readonly element: number;
  readonly edges: readonly Edge[];
}

/** Of the ways in which parties may fire together, so many are written out at the most. */
const MOST_COMBINATIONS = 100_000;

/** The value of each variable after an effect, where it is not the one before. */
export const after = (effect: Effect, variables: Variables) => (variable: number) =>
  effect.get(variable)?.value ?? (variable < 0 ? variables.transient(variable).initial : undefined);

export function effectOf(assignments: readonly OrderedAssignment[], variables: Variables, terms: TermTable): Effect {
  let effect = new Map<number, Assignment>();
  for (const index of [...new Set(assignments.map(({ index }) => index))].sort((a, b) => a - b)) {
    const substitute = terms.substitution(after(effect, variables));
    const written = new Map<number, Assignment>();
    for (const { variable, value: own, place } of assignments.filter((assignment) => assignment.index === index)) {
      const value = effect.size > 0 || readsTransient(own, terms) ? substitute(own) : own;
      const rival = written.get(variable)?.value;
      written.set(variable, { variable, value: rival ? agreed(rival, value, value.type) : value, place });
    }
    effect = new Map([...effect, ...written]);
  }
  return effect;
}

/**
 * The engines let each party write its own variables from the state before. Parties that write the same variable, or read
 * what another has written with a lower index, become one party with an edge for each combination of theirs.
 */
export function disentangled(parties: readonly Party[]): Party[] {
  if (parties.length === 1) return [...parties];
  const assignments = parties.map(({ edges }) =>
    edges.flatMap((edge) => edge.destinations.flatMap((to) => to.assignments)),
  );
  const firstWrites = assignments.map((own) => {
    const first = new Map<number, number>();
    for (const { variable, index } of own) first.set(variable, Math.min(index, first.get(variable) ?? index));
    return first;
  });
  const lowest = assignments.flat().reduce((least, { index }) => Math.min(least, index), Infinity);
  const dependsOn = (party: number, other: number): boolean =>
    assignments[party].some(({ variable, value, index }) => {
      if (firstWrites[other].has(variable)) return true;
      const read = index > lowest ? [...subformulasOf([value])] : [];
      return read.some((term) => term.kind === "variable" && (firstWrites[other].get(term.index) ?? index) < index);
    });
  const entangled = parties.filter((_, a) => parties.some((_, b) => a !== b && (dependsOn(a, b) || dependsOn(b, a))));
  if (entangled.length === 0) return [...parties];
  const branches = entangled.map(({ edges }) => edges.flatMap(({ destinations }) => destinations));
  limitCombinations(branches, entangled[0].edges[0]);
  const edges = combinations(entangled.map((party) => party.edges)).map(jointEdge);
  return [{ element: entangled[0].element, edges }, ...parties.filter((party) => !entangled.includes(party))];
}

function jointEdge(edges: readonly Edge[]): Edge {
  const [{ action, place }] = edges;
  const destinations = combinations(edges.map((edge) => edge.destinations)).map((parts) => ({
    rate: parts.map(({ rate }) => rate).reduce(product),
    assignments: parts.flatMap(({ assignments }) => assignments),
  }));
  const distributions = edges.flatMap(({ probabilities }) => (probabilities ? [probabilities] : []));
  const probabilities =
    distributions.length > 0 ? combinations(distributions).map((parts) => parts.reduce(product)) : undefined;
  const guards = edges.map(({ guard }) => guard);
  return { action, guard: junction("and", guards, place), destinations, probabilities, place };
}

export function limitCombinations(lists: readonly (readonly unknown[])[], { place }: Edge): void {
  const count = lists.reduce((total, { length }) => total * length, 1);
  if (count <= MOST_COMBINATIONS || lists.length === 1) return;
  const cause = `this edge and its partners have ${count} combinations that must be told apart`;
  throw new InputError(
    `${cause}, by their rewards or by the order of their assignments; the limit is ${MOST_COMBINATIONS}`,
    place,
  );
}

/** Every way to take one item of each list. */
export function combinations<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce((chosen: Item[][], list) => chosen.flatMap((some) => list.map((item) => [...some, item])), [[]]);
}
