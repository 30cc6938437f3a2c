// The `system` of a document: its elements, and the vectors by which they synchronise.
import { freshName } from "../ir/names.js";
import { remember } from "../ir/remember.js";
import { InputError } from "../ir/source.js";
import { type Edge, Instance, numbered, numberIn, type Surroundings } from "./automata.js";
import type { JsonPlace } from "./json.js";
import type { Document } from "./schema.js";
import type { Vector } from "./synchronisation.js";

export function instancesOf(document: Document, place: JsonPlace, shared: Omit<Surroundings, "localName">): Instance[] {
  const automata = numbered(document.automata, "automaton", place.at("automata"));
  const numbers = document.system.elements.map((element, index) => {
    const at = place.at("system", "elements", index);
    if (element["input-enable"]?.length) throw new InputError("input-enable is not supported", at.at("input-enable"));
    return numberIn(automata, element.automaton, "automaton", at.at("automaton"));
  });
  const uses = new Map<string, number>();
  for (const { name } of numbers.flatMap((number) => document.automata[number].variables ?? [])) {
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const localName = (instance: string, name: string): string =>
    shared.variables.freshName(uses.get(name) === 1 ? name : `${instance}_${name}`);
  const taken = new Set<string>();
  const ordinals = new Map<number, number>();
  return numbers.map((number) => {
    const automaton = document.automata[number];
    ordinals.set(number, (ordinals.get(number) ?? 0) + 1);
    const ordinal = numbers.indexOf(number) === numbers.lastIndexOf(number) ? "" : ordinals.get(number);
    const name = freshName(`${automaton.name}${ordinal}`, taken);
    return new Instance(name, automaton, place.at("automata", number), { ...shared, localName });
  });
}

/** An edge without an action fires alone, and one with an action only through a vector. */
export function vectorsOf(
  { system }: Document,
  edges: readonly Edge[][],
  place: JsonPlace,
  checkAction: Surroundings["checkAction"],
): Vector[] {
  const byAction = edges.map((own) => {
    const lists = new Map<string | undefined, Edge[]>();
    for (const edge of own) remember(lists, edge.action, () => []).push(edge);
    return lists;
  });
  const party = (action: string | undefined, element: number) => ({
    element,
    edges: byAction[element].get(action) ?? [],
  });
  const vectors = (system.syncs ?? []).map(({ synchronise, result }, index): Vector => {
    const at = place.at("system", "syncs", index, "synchronise");
    const first = synchronise.find((action) => action !== null);
    if (synchronise.length !== edges.length || first === undefined) {
      throw new InputError(`a vector needs an entry for each of the ${edges.length} elements, and not all null`, at);
    }
    const parties = synchronise.flatMap((action, element) => {
      if (action !== null) checkAction(action, at.at(element));
      return action === null ? [] : [party(action, element)];
    });
    return { result: result || first || "tau", parties };
  });
  return [...edges.map((_, element) => ({ result: "", parties: [party(undefined, element)] })), ...vectors];
}
