// A deterministic automaton that follows what is left of a formula as a path goes on. What is left, the obligation, is a
// Boolean function of the tableau's claims, and a step puts each claim's subject in its place.
//
// The formula is decided once all kept nodes of the present state meet the obligation, or none does. With the probable
// nodes that happens almost surely: the chance of the formula given the path so far tends to 0 or 1 (Lévy's zero-one
// law), and it has finitely many values. So the probability of the formula is that of reaching `ACCEPTED`.
import { type Diagram, sourceLevel, sourceLevels, ZERO } from "@sojourn/bdd";
import { remember } from "../ir/remember.js";
import type { Tableau } from "./tableau.js";

export const REJECTED = 0;
export const ACCEPTED = 1;
/** The obligations are numbered from here. */
export const FIRST_OBLIGATION = 2;

/** A move gives, for each state of the chain, the number of the automaton's state once that has been entered. */
export interface Progression {
  readonly start: Diagram;
  /** From each obligation. */
  readonly moves: readonly Diagram[];
}

/** For paths that start in `from`. `onWork` is called for each obligation. */
export function progressionOf(tableau: Tableau, from: Diagram, onWork: () => void): Progression {
  const { space, subjects } = tableau;
  const { manager } = space;
  const firstClaim = sourceLevel(space.bits);
  // Obligations that differ only in claims that no state can make are the same.
  const feasible = manager.exists(tableau.nodes, sourceLevels(space.bits));
  const obligations = new Map<Diagram, number>();
  const numbered = new Map<Diagram, Diagram>();
  const substituted = new Map<Diagram, Diagram>();

  /** Puts a number in place of each obligation that hangs below the bits of the state. */
  const number = (nodes: Diagram): Diagram =>
    remember(numbered, nodes, () => {
      if (nodes === ZERO) return ZERO;
      const level = manager.level(nodes);
      if (level < firstClaim) return manager.node(level, number(manager.low(nodes)), number(manager.high(nodes)));
      return manager.constant(remember(obligations, nodes, () => FIRST_OBLIGATION + obligations.size));
    });

  const substitute = (obligation: Diagram): Diagram =>
    remember(substituted, obligation, () => {
      if (manager.isTerminal(obligation)) return obligation;
      const subject = subjects[(manager.level(obligation) - firstClaim) / 2];
      return manager.ite(subject, substitute(manager.high(obligation)), substitute(manager.low(obligation)));
    });

  function moveTo(meeting: Diagram, entered: Diagram): Diagram {
    const [mayHold, mayFail] = [meeting, manager.not(meeting)].map((nodes) =>
      manager.and(entered, tableau.statesWith(nodes)),
    );
    const undecided = manager.and(mayHold, mayFail);
    return manager.ite(undecided, number(manager.and(undecided, manager.and(meeting, feasible))), mayHold);
  }

  const start = moveTo(tableau.holding, from);
  const moves: Diagram[] = [];
  for (const obligation of obligations.keys()) {
    onWork();
    moves.push(moveTo(substitute(obligation), space.reachable));
  }
  return { start, moves };
}
