// Which chain a question is solved on.
import type { StateSpace } from "@sojourn/models";
import type { Workspace } from "@sojourn/solvers";
import { Numerics } from "../backends/index.js";
import { once, type SolverSettings } from "../core/index.js";
import { type InitialDistribution, initialDiagram, type QuestionContext } from "../measures/index.js";

export interface ChainOptions {
  readonly workspace: Workspace;
  readonly settings: SolverSettings;
  readonly initial?: InitialDistribution;
}

/** For the length of one question. `build` is called when the state space is first needed. */
export function chainsOf(
  build: () => StateSpace,
  { workspace, settings, initial }: ChainOptions,
): QuestionContext["numerics"] {
  return once(() => {
    const space = build();
    const figures = { states: Number(space.countStates(space.reachable)) };
    const reason = "they hold the whole state space";
    settings.monitor.explain({ event: "chose", subject: "diagrams", reason, figures });
    return new Numerics(space, workspace, settings, initial && initialDiagram(space, initial));
  });
}
