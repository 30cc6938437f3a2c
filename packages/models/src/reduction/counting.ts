// Of interchangeable copies it only matters how many are in each local state. The representative of a block has them in
// ascending order, and a diagram is brought there by exchanges of neighbours (Kwiatkowska, Norman and Parker, "Symmetry
// reduction for probabilistic model checking").
import { type Diagram, type Manager, ONE, sourceLevel, transfer, ZERO } from "@sojourn/bdd";
import { remember } from "../ir/remember.js";
import type { Side } from "../symbolic/encoding.js";
import { intersectionOf } from "../symbolic/folds.js";
import type { StateSpace } from "../symbolic/state-space.js";
import type { Cone } from "./influence.js";
import { labelsIn, type Observation } from "./observation.js";
import { type Blocks, wholeOf } from "./quotient.js";
import { bitsOf } from "./slicing.js";
import { type Copy, Symmetries } from "./symmetry.js";
import { type Limits, TemporaryManager } from "./temporary-manager.js";
import type { Terms } from "./terms.js";

/** The bits of one copy. */
type Word = readonly number[];

function wordOf({ layout }: StateSpace, copy: Copy): Word {
  return copy.flatMap((variable) => layout.filter((field) => field.variable === variable).flatMap(bitsOf));
}

/** The classes of interchangeable copies in the cone, each in the order of the diagrams. */
export function copiesIn(
  space: StateSpace,
  terms: Terms,
  cone: Cone,
  observation: Observation,
  limits: Limits,
): Copy[][] {
  const whole = wholeOf(space);
  const inCone = new Set(cone.variables);
  const variables = space.layout.map(({ variable }) => variable).filter((variable) => inCone.has(variable));
  const table = (index: number): Diagram => {
    const { type, place } = whole.model.variables[index];
    return whole.evaluate({ kind: "variable", type, index, place }, ONE);
  };
  const isCodedAlike = (a: number, b: number): boolean => {
    const [first, second] = [a, b].map((variable) => wordOf(whole, [variable]));
    return first.length === second.length && swapped(whole.manager, table(a), first, second, sourceLevel) === table(b);
  };
  // The text says nothing of the initial states, from which some orders of the copies may be out of reach.
  let aside: { manager: Manager; sets: Diagram[] } | undefined;
  const keepsSets = (a: Word, b: Word): boolean => {
    if (!aside) {
      const temporary = new TemporaryManager(space.manager, limits);
      const sets = [space.reachable, ...labelsIn(observation).map((label) => space.evaluate(label))];
      aside = { manager: temporary, sets: sets.map((set) => temporary.importFromHome(set)) };
    }
    const { manager, sets } = aside;
    return sets.every((set) => swapped(manager, set, a, b, sourceLevel) === set);
  };
  return new Symmetries(terms, terms.system(cone, observation), variables, limits.spend).classes(
    (a, b) => a.every((one, at) => isCodedAlike(one, b[at])) && keepsSets(wordOf(space, a), wordOf(space, b)),
  );
}

export function count(space: StateSpace, copies: readonly Copy[], limits: Limits): Blocks {
  const { manager, bits, layout } = space;
  const words = copies.map((copy) => wordOf(space, copy));
  const temporary = new TemporaryManager(manager, limits);
  const { ordered } = comparisons(temporary, words, sourceLevel);
  const representatives = temporary.exportToHome(temporary.and(temporary.importFromHome(space.reachable), ordered));
  return {
    bits,
    layout,
    representatives,
    gather: (temporary, diagram, side, isSet) => sort(temporary, diagram, words, side, isSet),
    move: (level) => level,
    lift: (values, within) =>
      manager.without(within, representatives) === ZERO
        ? manager.times(values, within)
        : inAnyOrder(manager, values, within, words, limits),
  };
}

/** What lies below the two words is not read. */
function swapped(manager: Manager, diagram: Diagram, a: Word, b: Word, side: Side): Diagram {
  const partners = new Map<number, number>();
  for (const [at, bit] of a.entries()) partners.set(side(bit), side(b[at])).set(side(b[at]), side(bit));
  const move = (level: number): number => partners.get(level) ?? level;
  return transfer(manager, manager, diagram, { move, leafLevel: side(Math.max(...a, ...b)) + 1, leaf: (part) => part });
}

/** For each word but the last, the set in which it exceeds the next; and the set in which none does. */
function comparisons(manager: Manager, words: readonly Word[], side: Side): { exceeds: Diagram[]; ordered: Diagram } {
  const exceeds = words.slice(1).map((next, position) =>
    words[position].reduceRight((tie, bit, at) => {
      const [own, other] = [bit, next[at]].map((one) => manager.variable(side(one)));
      return manager.ite(manager.xor(own, other), own, tie);
    }, ZERO),
  );
  const inOrder = exceeds.map((set) => manager.not(set));
  return { exceeds, ordered: intersectionOf(manager, inOrder) };
}

/** A transition changes few copies, so a pass in each direction puts most targets in order. */
function sort(
  manager: TemporaryManager,
  diagram: Diagram,
  words: readonly Word[],
  side: Side,
  isSet: boolean,
): Diagram {
  const { exceeds, ordered } = comparisons(manager, words, side);
  const add = (a: Diagram, b: Diagram): Diagram => (isSet ? manager.or(a, b) : manager.plus(a, b));
  const exchange = (part: Diagram, at: number): Diagram => {
    const misplaced = manager.times(part, exceeds[at]);
    if (misplaced === ZERO) return part;
    return add(manager.without(part, exceeds[at]), swapped(manager, misplaced, words[at], words[at + 1], side));
  };
  // The exchanges from a position on do not read the levels above its start, so a pass walks the diagram only once.
  const starts = words.map((word) => side(Math.min(...word)));
  for (let at = starts.length - 2; at >= 0; at--) starts[at] = Math.min(starts[at], starts[at + 1]);
  const pass = (whole: Diagram, isForward: boolean): Diagram => {
    const known = exceeds.map(() => new Map<Diagram, Diagram>());
    const from = (part: Diagram, at: number): Diagram => {
      if (at === exceeds.length) return part;
      const step = (leaf: Diagram): Diagram =>
        isForward ? from(exchange(leaf, at), at + 1) : exchange(from(leaf, at + 1), at);
      const leaf = (below: Diagram): Diagram => (below === ZERO ? ZERO : remember(known[at], below, () => step(below)));
      return manager.rebuild(part, { leafLevel: starts[at], leaf });
    };
    return from(whole, 0);
  };
  let [done, rest] = [ZERO, diagram];
  for (let isForward = true; ; isForward = !isForward) {
    done = add(done, manager.times(rest, ordered));
    rest = manager.without(rest, ordered);
    if (rest === ZERO) return done;
    manager.collectIfLarge([done, rest, ordered, ...exceeds]);
    rest = pass(rest, isForward);
  }
}

/** Gives each state of `within` the value of its representative. Paths that differ only in their order share the work. */
function inAnyOrder(
  manager: Manager,
  values: Diagram,
  within: Diagram,
  words: readonly Word[],
  limits: Limits,
): Diagram {
  const first = words.flat().reduce((a, b) => Math.min(a, b));
  const ends = words.map((word) => Math.max(...word) + 1);
  const last = Math.max(...ends);
  /** `path` has the bits from `first` on, with the words that it holds whole in order. */
  const sorted = (path: string): string => {
    const complete = words.filter((_, at) => ends[at] <= first + path.length);
    const codes = complete.map((word) => word.reduce((code, bit) => code + path[bit - first], "")).sort();
    const digits = path.split("");
    for (const [at, word] of complete.entries())
      for (const [depth, bit] of word.entries()) digits[bit - first] = codes[at][depth];
    return digits.join("");
  };
  const known = new Map<string, Diagram>();
  const descend = (part: Diagram, set: Diagram, bit: number, read: string): Diagram => {
    if (set === ZERO || part === ZERO) return ZERO;
    const path = ends.includes(bit) ? sorted(read) : read;
    return remember(known, `${bit} ${part} ${set} ${path}`, () => {
      limits.spend(1);
      if (bit === last) {
        const follow = (rest: Diagram, digit: string, at: number): Diagram =>
          manager.cofactor(rest, sourceLevel(first + at), Number(digit));
        return manager.times(set, path.split("").reduce(follow, part));
      }
      const level = sourceLevel(bit);
      const [low, high] = [0, 1].map((digit) => {
        const inSet = manager.cofactor(set, level, digit);
        return bit < first
          ? descend(manager.cofactor(part, level, digit), inSet, bit + 1, path)
          : descend(part, inSet, bit + 1, path + digit);
      });
      return manager.node(level, low, high);
    });
  };
  return descend(values, within, 0, "");
}
