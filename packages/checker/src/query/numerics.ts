// Where problems on diagrams become problems on vectors. Those that can share a solve are solved together.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { InputError, type RewardStructure, type Rewards, type StateSpace } from "@sojourn/models";
import {
  type Accuracy,
  faultOfLevels,
  type LinearOptions,
  type Monitor,
  solveAbsorption,
  solveStationary,
  tolerance,
  UNDERFLOW,
  type Workspace,
} from "@sojourn/solvers";
import { Batches } from "./batches.js";
import type { Context } from "./context.js";
import { isSingle } from "./filters.js";
import { bottomOf } from "./long-run.js";
import { type Deferred, once, type Quantity, settled } from "./quantity.js";
import type { Settings } from "./question.js";
import { remembering, type Searches } from "./searches.js";
import { accuracyOf, methodIn } from "./settings.js";
import { type Solved, SubChain } from "./sub-chain.js";
import { solveTimed, type TimedProblem } from "./timed.js";

type Request<Problem> = Problem & { readonly accuracy: Accuracy };

/** The numerical work of one question. */
export class Numerics {
  readonly accuracy: Accuracy;
  readonly graph: Searches;
  readonly bottom = once(() => bottomOf(this.space));
  private readonly earned = new Map<RewardStructure, Rewards>();
  private readonly means = new Batches(this.solveMeans.bind(this));
  private readonly totals = new Batches(this.solveTotals.bind(this));
  private readonly timed = new Batches(
    (requests: readonly Request<TimedProblem>[]) => solveTimed(this, requests, strictest(requests)),
    ({ time }) => time,
  );

  constructor(
    readonly space: StateSpace,
    readonly workspace: Workspace,
    readonly settings: Settings,
    readonly monitor?: Monitor,
  ) {
    this.accuracy = accuracyOf(settings);
    this.graph = remembering(space.graph);
  }

  /** The long-run mean of non-negative weights on a closed class, as a constant. */
  stationary(context: Context, states: Diagram, weights: Diagram): Deferred {
    const { accuracy } = context;
    return traced(
      context,
      this.means.add(`${states} ${accuracy.absolute}`, `${weights} ${accuracy.epsilon}`, { states, weights, accuracy }),
    );
  }

  /** What is gained until `region` is left, from each wanted state in it. */
  absorption(context: Context, region: Diagram, gain: Diagram, wanted: Diagram): Quantity {
    const { accuracy } = context;
    const key = `${region} ${gain} ${wanted} ${accuracy.absolute} ${accuracy.epsilon}`;
    return traced(context, this.totals.add(key, "", { region, gain, wanted, accuracy }))();
  }

  transient(context: Context, problem: TimedProblem): Deferred {
    const { region, wanted, weights, time, accumulated, convex } = problem;
    if (wanted === ZERO || weights === ZERO) return settled(ZERO);
    const { accuracy } = context;
    const key = `${region} ${weights} ${time} ${accumulated} ${accuracy.epsilon}`;
    return traced(
      context,
      this.timed.add(`${wanted} ${convex || region} ${accuracy.absolute}`, key, { ...problem, accuracy }),
    );
  }

  rewards(structure: RewardStructure): Rewards {
    const rewards = this.earned.get(structure) ?? this.space.rewards(structure);
    this.earned.set(structure, rewards);
    return rewards;
  }

  subChain(states: Diagram, rates?: Diagram): SubChain {
    this.monitor?.progress({ phase: "laying out the matrix" });
    return new SubChain(this.space, this.workspace, states, rates);
  }

  linearOptions(accuracy: Accuracy): LinearOptions {
    const { space, settings, monitor } = this;
    const { levels } = settings;
    const method = methodIn("steady", settings);
    const fault = levels && faultOfLevels(levels, space.bits);
    if (fault) throw new InputError(fault);
    return { ...settings, ...accuracy, method, monitor, boundaries: boundariesOf(space) };
  }

  private solveMeans(requests: readonly Request<{ states: Diagram; weights: Diagram }>[]): Solved[] {
    const { manager, initial } = this.space;
    using part = this.subChain(requests[0].states);
    const measures = requests.map(({ weights }) => part.paged(weights));
    const start = isSingle(this.space, initial) ? part.numbersOf(initial).at(0) : undefined;
    const solution = solveStationary({ chain: part.chain, measures, start }, this.linearOptions(strictest(requests)));
    const provenance = { method: solution.method, stats: solution.stats };
    return solution.values.map(({ value, error }) => ({
      value: manager.constant(value),
      error: manager.constant(error.size),
      kind: error.kind,
      provenance,
      warnings: solution.warnings,
    }));
  }

  private solveTotals(requests: readonly Request<{ region: Diagram; gain: Diagram; wanted: Diagram }>[]): Solved[] {
    return requests.map(({ region, gain, wanted, accuracy }) => {
      using part = this.subChain(region);
      const problem = { chain: part.chain, gain: part.paged(gain), wanted: part.subset(wanted) };
      return part.solved(solveAbsorption(problem, this.linearOptions(accuracy)), wanted, accuracy);
    });
  }
}

const strictest = (requests: readonly Request<object>[]): Accuracy =>
  requests.map(({ accuracy }) => accuracy).reduce((a, b) => (b.epsilon < a.epsilon ? b : a));

function traced({ manager, trace, accuracy, numerics }: Context, solved: Deferred<Solved>): Deferred {
  return once(() => {
    const { value, error, kind, provenance, warnings } = solved();
    trace.record(provenance, kind);
    for (const warning of warnings) trace.warnings.add(warning);
    const missed = manager.apply(
      (size, own) => Number(size > Math.max(tolerance(accuracy, own), UNDERFLOW)),
      error,
      value,
    );
    trace.atLimit ||= missed !== ZERO || kind === "unknown" || numerics.settings.stop === "iterates";
    return { value, error };
  });
}

function boundariesOf({ layout, model }: StateSpace): LinearOptions["boundaries"] {
  const moduleAt = (position: number): number | undefined => model.variables[layout[position].variable].module;
  const opensModule = layout.filter((_, position) => position === 0 || moduleAt(position) !== moduleAt(position - 1));
  return { modules: opensModule.map(({ firstBit }) => firstBit), variables: layout.map(({ firstBit }) => firstBit) };
}
