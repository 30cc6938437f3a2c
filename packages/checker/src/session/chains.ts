// Which chain a question is solved on.
import { ZERO } from "@sojourn/bdd";
import { type Expression, type Observation, Quotient, remember, type StateSpace } from "@sojourn/models";
import type { Workspace } from "@sojourn/solvers";
import { type Chain, type Engine, isSingle, Numerics, reducingEngine } from "../backends/index.js";
import { type Deferred, once, type Settings, type SolverSettings } from "../core/index.js";
import { type InitialDistribution, initialDiagram } from "../measures/index.js";
import { horizonOf, type Observed, observationOf, Reducer } from "../reduction/index.js";

export interface ChainOptions {
  readonly workspace: Workspace;
  readonly settings: SolverSettings;
  readonly initial?: InitialDistribution;
  readonly maxMemory?: number;
}

/** Counts of iterations and operations are compared with those that others have for the whole chain. */
function mayReduce({ reduce = true, method = "auto", stop, levels, instrument }: Settings): boolean {
  return reduce && (method === "auto" || !(stop === "iterates" || levels || instrument));
}

/** For the length of one question. */
export class Chains {
  /** Of the chain that `numerics` gave last for something observed. */
  solvedStates: number | undefined;
  private readonly whole: Deferred<Numerics>;
  private readonly reducer: Deferred<Reducer>;
  private readonly known = new Map<StateSpace, Omit<Chain, "hasSlack">>();

  /** `build` is called when the state space is first needed. */
  constructor(
    build: () => StateSpace,
    private readonly options: ChainOptions,
  ) {
    const { workspace, settings, initial, maxMemory } = options;
    this.whole = once(() => {
      const space = build();
      const figures = { states: Number(space.countStates(space.reachable)) };
      const reason = "they hold the whole state space";
      settings.monitor.explain({ event: "chose", subject: "diagrams", reason, figures });
      return new Numerics(space, workspace, settings, initial && initialDiagram(space, initial));
    });
    this.reducer = once(() => new Reducer(this.whole().space, settings.monitor, maxMemory));
  }

  /** Of the smallest chain that is found to keep what is observed, and without that of the whole chain. */
  readonly numerics = (observed?: Observed): Numerics => {
    if (!observed) return this.whole();
    const { numerics, states } = this.choose(observed, false);
    this.solvedStates = states;
    return numerics;
  };

  /** It picks a chain for each operator of a formula. */
  engine(everyState = false): Engine {
    return reducingEngine(this.whole(), (observed, allowsSlack) => this.choose(observed, allowsSlack), everyState);
  }

  private choose(observed: Observed, allowsSlack: boolean): Chain {
    const { workspace, settings } = this.options;
    const whole = this.whole();
    const observation = mayReduce(settings.given) ? this.observationOf(observed) : undefined;
    const { space, hasSlack } = observation
      ? this.reducer().reduce(observation, { allowsSlack, horizon: horizonOf(observed) })
      : { space: whole.space, hasSlack: false };
    const chain = remember(this.known, space, () => {
      const states = Number(space.countStates(space.reachable));
      if (!(space instanceof Quotient)) return { numerics: whole, states };
      const start = whole.start === undefined ? undefined : space.masses(whole.start);
      return { numerics: new Numerics(space, workspace, settings, start), states };
    });
    return { ...chain, hasSlack };
  }

  /** Undefined if only the whole chain will do. */
  private observationOf(observed: Observed): Observation | undefined {
    if (!observed.passage) return observationOf(observed);
    const { space, start, bsccs } = this.whole();
    const { manager } = space;
    const { to } = observed.passage;
    const from: Expression = observed.passage.from ?? {
      kind: "builtInLabel",
      type: "bool",
      name: "init",
      place: to.place,
    };
    const sources = start === undefined ? space.evaluate(from) : manager.nonZero(start);
    // A source in the target is left by the first jump of any kind.
    if (start !== undefined || sources === ZERO || isSingle(space, sources))
      return { ...observationOf({ formulas: [to] }), countsJumps: manager.and(sources, space.evaluate(to)) !== ZERO };
    // Several sources are weighted by their visits. Those that get no weight are counted, or refused, state by state.
    const isRecurrent = bsccs().classes.some((states) => manager.without(sources, states) === ZERO);
    return isRecurrent ? { ...observationOf({ formulas: [from, to] }), countsJumps: true } : undefined;
  }
}
