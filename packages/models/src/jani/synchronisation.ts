// From synchronisation vectors to commands that synchronise on common actions: each vector gets an action of its own.
// A reward belongs to an action, so a vector gets several if its transitions differ in what a reward reads.
import { sumsToOne } from "../ir/choices.js";
import type { Command, Composition, Update } from "../ir/model.js";
import { freshName } from "../ir/names.js";
import { remember } from "../ir/remember.js";
import type { Edge, Surroundings } from "./automata.js";
import { combinations, disentangled, type Effect, effectOf, limitCombinations, type Party } from "./effects.js";

export interface Vector {
  /** Empty for edges without an action. */
  readonly result: string;
  readonly parties: readonly Party[];
}

/** The destinations of one party that have the same effect on what rewards read. */
interface Group {
  readonly key: string;
  readonly element: number;
  readonly effect: Effect;
  readonly updates: Map<Edge, Update[]>;
}

export class Synchronisation {
  /** By element. */
  readonly commands: Command[][];
  /** By the action that the system shows, its effect on what rewards read. */
  readonly effects = new Map<string, Effect>();
  private readonly taken: Set<string>;
  /** The action that the system shows, by the vector's result and the keys of the groups. */
  private readonly shown = new Map<string, string>();
  private readonly renaming = new Map<string, string>();

  constructor(
    vectors: readonly Vector[],
    elements: number,
    private readonly isObserved: (variable: number) => boolean,
    private readonly surroundings: Pick<Surroundings, "variables" | "terms" | "isDiscrete">,
  ) {
    this.commands = Array.from({ length: elements }, () => []);
    this.taken = new Set(vectors.map(({ result }) => result));
    for (const { result, parties } of vectors) {
      if (parties.some(({ edges }) => edges.length === 0)) continue;
      const groups = disentangled(parties).map((party) => this.groupsOf(party));
      limitCombinations(groups, parties[0].edges[0]);
      for (const chosen of combinations(groups)) this.add(result, chosen);
    }
  }

  get composition(): Composition {
    const parts = this.commands.map((_, index): Composition => ({ kind: "module", index }));
    const inner: Composition = { kind: "parallel", parts, on: "common" };
    return this.renaming.size > 0 ? { kind: "rename", inner, actions: this.renaming } : inner;
  }

  private groupsOf({ element, edges }: Party): Group[] {
    const { variables, terms } = this.surroundings;
    const groups = new Map<string, Group>();
    for (const edge of edges) {
      for (const { rate, assignments: ordered } of edge.destinations) {
        const all = [...effectOf(ordered, variables, terms).values()];
        const observed = all.filter(({ variable }) => this.isObserved(variable));
        const key = observed
          .map(({ variable, value }) => `${variable}=${terms.keyOf(value)};`)
          .sort()
          .join("");
        const effect = new Map(observed.map((assignment) => [assignment.variable, assignment]));
        const { updates } = remember(groups, key, () => ({ key, element, effect, updates: new Map() }));
        const assignments = all.filter(({ variable }) => variable >= 0);
        remember(updates, edge, () => []).push({ rate, assignments, delay: undefined });
      }
    }
    return [...groups.values()];
  }

  private add(result: string, groups: readonly Group[]): void {
    const key = groups.map((group) => group.key).join("");
    const keepsName = result === "" ? key === "" : !this.effects.has(result);
    const shown = remember(this.shown, `${key} ${result}`, () =>
      keepsName ? result : freshName(result || "tau", this.taken),
    );
    const action = shown !== "" && this.effects.has(shown) ? freshName(shown, this.taken) : shown;
    if (action !== shown) this.renaming.set(action, shown);
    this.effects.set(shown, new Map(groups.flatMap(({ effect }) => [...effect])));
    for (const { element, updates: byEdge } of groups) {
      for (const [{ guard, probabilities, place }, updates] of byEdge) {
        const command: Command = { action, guard, priority: undefined, updates, place };
        this.commands[element].push(this.needsCheck(probabilities, updates) ? { ...command, probabilities } : command);
      }
    }
  }

  /** In a `dtmc` the engines check the updates' own sum. In a `ctmc` constants that sum to 1 need no check. */
  private needsCheck(probabilities: Edge["probabilities"], updates: readonly Update[]): boolean {
    if (!probabilities) return false;
    if (this.surroundings.isDiscrete) return probabilities.some((probability, at) => probability !== updates[at]?.rate);
    return !sumsToOne(
      probabilities.reduce((sum, term) => sum + (term.kind === "literal" ? term.value : Number.NaN), 0),
    );
  }
}
