// Where problems on diagrams become problems on vectors. Those that can share a solve are solved together.
import { type Diagram, type OutOfReachError, ZERO } from "@sojourn/bdd";
import {
  endlessRates,
  InputError,
  type RewardStructure,
  type Rewards,
  type StateSpace,
  semantics,
} from "@sojourn/models";
import {
  type Accuracy,
  type DiagramProblem,
  faultOfLevels,
  type LinearOptions,
  solveAbsorption,
  solveAbsorptionInSteps,
  solveStationary,
  tolerance,
  tryOnDiagrams,
  UNDERFLOW,
  Unfinished,
  type Workspace,
} from "@sojourn/solvers";
import { type Deferred, once, type SolveLog, type SolverSettings } from "../../core/index.js";
import { Batches } from "./batches.js";
import { type Bsccs, bsccsOf, remembering, type Searches } from "./graph.js";
import { flowInto } from "./matrix.js";
import { isSingle, type Quantity, settled } from "./quantity.js";
import { positive, type Solved, SubChain } from "./sub-chain.js";
import { solveTransients, type TransientRequest, type TransientSolvers, transientSolvers } from "./transient.js";

/** How accurate a solve has to be, and where it is recorded. */
export interface Demand {
  readonly accuracy: Accuracy;
  readonly log: SolveLog;
  /** A smaller probability is sought only with the error that this one may have. */
  readonly floor?: number;
  /** Whether it may turn out not to be needed. Such solves are shared only among themselves. */
  readonly isReserve?: boolean;
  /** A distribution. Only the mean under it matters, so that may stand for the value in each state. */
  readonly start?: Diagram;
}

type Request<Problem> = Problem & { readonly accuracy: Accuracy };

/** The numerical work of one question. */
export class Numerics {
  readonly accuracy: Accuracy;
  readonly graph: Searches;
  private readonly earned = new Map<RewardStructure, Rewards>();
  private readonly flows = new Map<string, Diagram>();
  private readonly means = new Batches(this.solveMeans.bind(this));
  private readonly totals = new Batches(this.solveTotals.bind(this));
  private readonly transients = new Batches(this.solveTransients.bind(this), ({ time }) => time);

  constructor(
    readonly space: StateSpace,
    readonly workspace: Workspace,
    readonly settings: SolverSettings,
    /** The initial distribution, if one was given. */
    readonly start?: Diagram,
  ) {
    this.accuracy = settings.accuracy;
    this.graph = remembering(space.graph);
  }

  readonly bsccs = once((): Bsccs => {
    const { space } = this;
    const bsccs = bsccsOf(space);
    if (bsccs.classes[0] === space.reachable) this.explainGraph("the chain is irreducible");
    else {
      const figures = { absorbingStates: this.count(bsccs.absorbing), otherClasses: bsccs.classes.length };
      this.explainGraph("the chain ends in closed classes (BSCCs)", figures);
    }
    return bsccs;
  });

  /** The long-run mean of non-negative weights on a closed class, as a constant. */
  stationary(demand: Demand, states: Diagram, everywhere: Diagram): Deferred<Quantity> {
    const { accuracy } = demand;
    const weights = this.space.manager.times(states, everywhere);
    const request = { states, weights, accuracy };
    return this.logged(
      demand,
      this.means.add(`${states} ${accuracy.absolute} ${!demand.isReserve}`, `${weights} ${accuracy.epsilon}`, request),
    );
  }

  /** What is earned until `region` is left, from each wanted state in it. */
  absorption(demand: Demand, region: Diagram, earnings: Diagram, wanted: Diagram): Deferred<Quantity> {
    const { accuracy } = demand;
    const key = `${region} ${earnings} ${wanted} ${accuracy.absolute} ${accuracy.epsilon}`;
    return this.logged(demand, this.totals.add(key, "", { region, earnings, wanted, accuracy }));
  }

  transient(demand: Demand, request: TransientRequest): Deferred<Quantity> {
    const { region, wanted, weights, time, accumulated, convex } = request;
    if (wanted === ZERO || weights === ZERO) return settled(ZERO);
    const { accuracy, floor, start, isReserve } = demand;
    const key = `${region} ${weights} ${time} ${accumulated} ${accuracy.epsilon} ${floor}`;
    const group = `${wanted} ${start} ${convex || region} ${accuracy.absolute} ${!isReserve}`;
    return this.logged(demand, this.transients.add(group, key, { ...request, accuracy, floor, start }));
  }

  /** For each state of `from`, the sum over its transitions of the rate times the target's value. */
  flowInto(values: Diagram, from: Diagram): Diagram {
    if (values === ZERO) return ZERO;
    const key = `${values} ${from}`;
    const flow = this.flows.get(key) ?? flowInto(this.space, values, from);
    this.flows.set(key, flow);
    return flow;
  }

  rewards(structure: RewardStructure): Rewards {
    const rewards = this.earned.get(structure) ?? this.space.rewards(structure);
    this.earned.set(structure, rewards);
    return rewards;
  }

  subChain(states: Diagram, rates?: Diagram): SubChain {
    const { space, workspace, settings } = this;
    if (states !== space.reachable) {
      const figures = { states: this.count(space.reachable), solvedStates: this.count(states) };
      this.explainGraph("only a part of the states has to be solved", figures);
    }
    settings.monitor.progress({ phase: "laying out the matrix" });
    return new SubChain(space, workspace, states, rates);
  }

  transientSolvers(part: SubChain, accuracy: Accuracy): TransientSolvers {
    return transientSolvers(this.space.model, part, this.settings, accuracy);
  }

  linearOptions(accuracy: Accuracy): LinearOptions {
    const options = this.settings.optionsFor("steady", accuracy);
    const fault = options.levels && faultOfLevels(options.levels, this.space.bits);
    if (fault) throw new InputError(fault);
    return { ...options, boundaries: boundariesOf(this.space) };
  }

  private solveMeans(requests: readonly Request<{ states: Diagram; weights: Diagram }>[]): Solved[] {
    const { manager, initial } = this.space;
    using part = this.subChain(requests[0].states);
    const measures = requests.map(({ weights }) => part.paged(weights));
    const start = isSingle(this.space, initial) ? part.numbersOf(initial).at(0) : undefined;
    const options = this.linearOptions(strictest(requests));
    const { solution, refusal } = asFarAsProved(
      () => solveStationary({ chain: part.chain, measures, start }, options),
      ({ values }) =>
        values.every(({ value, error }) => error.kind === "bound" && Number.isFinite(value) && error.size >= 0),
    );
    const provenance = { method: solution.method, stats: solution.stats };
    return solution.values.map(({ value, error }) => ({
      value: manager.constant(value),
      error: manager.constant(positive(error.size)),
      kind: error.kind,
      provenance,
      warnings: solution.warnings,
      refusal,
    }));
  }

  private solveTotals(requests: readonly Request<{ region: Diagram; earnings: Diagram; wanted: Diagram }>[]): Solved[] {
    const solve = semantics[this.space.model.type].isDiscrete ? solveAbsorptionInSteps : solveAbsorption;
    return requests.map(({ region, earnings, wanted, accuracy }) => {
      const symbolic = this.onDiagrams({ region, weights: earnings, wanted }, accuracy);
      if (symbolic) return symbolic;
      using part = this.subChain(region);
      const problem = { chain: part.chain, b: part.paged(earnings), wanted: part.subset(wanted) };
      const { solution, refusal } = asFarAsProved(
        () => solve(problem, this.linearOptions(accuracy)),
        ({ values, errors, kind }) =>
          kind === "bound" && values.every((value, at) => Number.isFinite(value) && errors[at] >= 0),
      );
      return { ...part.solved(solution, wanted, accuracy), refusal };
    });
  }

  private solveTransients(requests: readonly Request<TransientRequest>[]): Solved[] {
    const symbolic: Solved[] = [];
    for (const request of requests) {
      const solved = this.onDiagrams({ ...request, horizon: request }, request.accuracy);
      if (!solved) break;
      symbolic.push(solved);
    }
    if (symbolic.length === requests.length) return symbolic;
    using part = this.subChain(requests.reduce((all, { region }) => this.space.manager.or(all, region), ZERO));
    return solveTransients(part, requests, this.transientSolvers(part, strictest(requests)));
  }

  /** For a `dtmc` whose vectors would be too long, unless a method was named. */
  private onDiagrams(
    problem: Pick<DiagramProblem, "region" | "weights" | "wanted" | "horizon">,
    accuracy: Accuracy,
  ): Solved | undefined {
    const { space, workspace, settings } = this;
    const { model, manager, bits, matrix } = space;
    if (!semantics[model.type].isDiscrete || matrix || (!problem.horizon && settings.methodIn("steady") !== "auto"))
      return undefined;
    const whole = { ...problem, manager, bits, probabilities: () => endlessRates(space) };
    const found = tryOnDiagrams(whole, workspace, { ...accuracy, monitor: settings.monitor });
    return found && { value: found.value, error: found.error, kind: "bound", provenance: found, warnings: [] };
  }

  private logged({ accuracy, log, floor = 0 }: Demand, solved: Deferred<Solved>): Deferred<Quantity> {
    return once(() => {
      const { value, error, kind, provenance, warnings, refusal } = solved();
      log.refusal ??= refusal;
      log.record(provenance, kind, warnings);
      const misses = (size: number, own: number): number =>
        Number(size === Infinity || size > Math.max(tolerance(accuracy, Math.max(own, floor)), UNDERFLOW));
      log.isFinal ||=
        refusal !== undefined || kind === "unknown" || this.space.manager.apply(misses, error, value) !== ZERO;
      return { value, error };
    });
  }

  private count(states: Diagram): number {
    return Number(this.space.countStates(states));
  }

  private explainGraph(reason: string, figures?: Record<string, number>): void {
    this.settings.monitor.explain({ event: "chose", subject: "graph analysis", reason, figures });
  }
}

/** A solve that gave up may have proved enough for a threshold, or at least for the interval that its refusal gives. */
function asFarAsProved<Solution>(
  solve: () => Solution,
  isProved: (solution: Solution) => boolean,
): { solution: Solution; refusal?: OutOfReachError } {
  try {
    return { solution: solve() };
  } catch (error) {
    if (error instanceof Unfinished && isProved(error.solution)) return { solution: error.solution, refusal: error };
    throw error;
  }
}

const strictest = (requests: readonly Request<object>[]): Accuracy =>
  requests.map(({ accuracy }) => accuracy).reduce((a, b) => (b.epsilon < a.epsilon ? b : a));

function boundariesOf({ layout, model }: StateSpace): LinearOptions["boundaries"] {
  const moduleAt = (position: number): number | undefined => model.variables[layout[position].variable].module;
  const opensModule = layout.filter((_, position) => position === 0 || moduleAt(position) !== moduleAt(position - 1));
  return { modules: opensModule.map(({ firstBit }) => firstBit), variables: layout.map(({ firstBit }) => firstBit) };
}
