import { type Diagram, ZERO } from "@sojourn/bdd";
import { confine, type StateSpace, type Truncation } from "@sojourn/models";
import type { Accuracy, Workspace } from "@sojourn/solvers";
import { once, SolveLog, SolverSettings } from "../../core/index.js";
import type { Context } from "../diagrams/context.js";
import { Numerics } from "../diagrams/numerics.js";
import { greatest } from "../diagrams/quantity.js";

/** One truncation, and the solves that all measures share on it. */
export class Round {
  readonly numerics: Numerics;
  readonly states: number;
  /** The states for each one of the sink: about the steps across the region. */
  readonly width: number;

  constructor(
    readonly truncation: Truncation,
    private readonly workspace: Workspace,
    private readonly settings: SolverSettings,
  ) {
    const { space, sink } = truncation;
    this.numerics = this.numericsOf(space);
    this.states = Number(space.countStates(space.reachable));
    this.width = this.states / Math.max(1, Number(space.countStates(sink)));
  }

  /** For the long run. */
  readonly confined = once((): { numerics: Numerics; borders: readonly Diagram[] } => {
    const { space, borders } = confine(this.truncation);
    const { settings, workspace } = this;
    if (borders.every((border) => border === ZERO)) return { numerics: this.numericsOf(space), borders };
    // The value is an estimate in any case, and a proof can take several times as long as the solve.
    const unproved = new SolverSettings(
      { ...settings.given, certify: settings.given.certify ?? false },
      settings.monitor,
    );
    settings.assumeUsed(["steady"]);
    return { numerics: new Numerics(space, workspace, unproved), borders };
  });

  /** The greatest rate of a state into an exit; and for each, the greatest chance that a state's next jump takes it. */
  readonly outward = once((): { outflow: number; chances: number[] } => {
    const { numerics } = this;
    const { manager, reachable, graph } = numerics.space;
    const borders = this.truncation.exits.map((exit) => {
      const border = graph.predecessors(exit);
      const [outflows, totals] = [exit, reachable].map((states) => numerics.flowInto(states, border));
      return { outflows, chances: manager.apply((outflow, total) => outflow && outflow / total, outflows, totals) };
    });
    return {
      outflow: Math.max(0, ...borders.map(({ outflows }) => greatest(manager, outflows))),
      chances: borders.map(({ chances }) => greatest(manager, chances)),
    };
  });

  private numericsOf(space: StateSpace): Numerics {
    return new Numerics(space, this.workspace, this.settings);
  }
}

export function contextOf(numerics: Numerics, accuracy: Accuracy): Context {
  const { space, graph } = numerics;
  return { space, manager: space.manager, reachable: space.reachable, graph, numerics, accuracy, log: new SolveLog() };
}
