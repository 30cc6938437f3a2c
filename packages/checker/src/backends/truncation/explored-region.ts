// A set of explored states grows from the states of the sink that receive the most mass.
import { ExploredSet, type ExploredTruncation } from "@sojourn/models";
import { CompressedChain, solveStationary, solveTransientVector, tuning } from "@sojourn/solvers";
import type { Region, RegionContext, Shortfall } from "./region.js";

/** The share of its exit rate at which every state leads back to the start, so that no class is closed. Any tiny one will do. */
const RESTART_SHARE = 1e-9;

export function firstExplored(context: RegionContext): Region {
  const { memory, firstStates } = tuning.truncation.explored;
  const set = new ExploredSet(context.model, { ...context, maxMemory: context.maxMemory ?? memory });
  set.grow([[0]], firstStates);
  return new ExploredRegion(set, context);
}

class ExploredRegion implements Region {
  readonly kind = "explored states";
  readonly truncation: ExploredTruncation;

  constructor(
    private readonly set: ExploredSet,
    private readonly context: RegionContext,
  ) {
    this.truncation = set.truncate();
  }

  /** A state joins the search one step later for each factor e by which its mass falls short. */
  grown({ defects: [defect], aim, horizon, room }: Shortfall): Region {
    const { growth, resolution } = tuning.truncation.explored;
    const { regionSize, firstOfSink } = this.truncation;
    const flows = defect > aim && horizon > 0 ? this.outflows(horizon, resolution * defect) : undefined;
    const greatest = flows?.reduce((a, b) => Math.max(a, b)) || 0;
    const seeds: number[][] = [];
    for (let state = firstOfSink; state < this.truncation.matrix.starts.length - 1; state++) {
      const share =
        flows && greatest > 0 ? Math.max(flows[state - firstOfSink] / greatest, aim / defect / flows.length) : 1;
      const depth = Math.floor(-Math.log(share || Number.MIN_VALUE));
      seeds[depth] ??= [];
      seeds[depth].push(state);
    }
    this.set.grow(seeds, Math.ceil(Math.min(growth, room) * regionSize));
    return new ExploredRegion(this.set, this.context);
  }

  /** By state of the sink, in proportion to the mass that enters it. */
  private outflows(horizon: number, tolerance: number): Float64Array {
    const { matrix, regionSize, firstOfSink } = this.truncation;
    const { starts, columns, values } = matrix;
    const stays = horizon < Infinity ? this.staysUntil(horizon, tolerance) : this.staysBetweenRestarts();
    const flows = new Float64Array(starts.length - 1 - firstOfSink);
    for (let row = 0; row < regionSize; row++) {
      for (let at = starts[row]; at < starts[row + 1]; at++)
        if (columns[at] >= firstOfSink) flows[columns[at] - firstOfSink] += stays[row] * values[at];
    }
    return flows;
  }

  /** The mean time in each state. The steps of a dtmc are taken to come at the rate 1. */
  private staysUntil(time: number, tolerance: number): Float64Array {
    const { matrix, regionSize } = this.truncation;
    const { starts, columns, values } = matrix;
    using chain = new CompressedChain(this.context.workspace, regionSize, (visit) => {
      for (let row = 0; row < regionSize; row++) {
        for (let at = starts[row]; at < starts[row + 1]; at++)
          visit(row, columns[at] < regionSize ? columns[at] : -1, values[at]);
      }
    });
    const problem = { chain, side: "left", start: new Float64Array(regionSize).fill(1, 0, 1), time } as const;
    const options = {
      epsilon: tolerance / chain.absorptionRates.maximum,
      absolute: true,
      monitor: this.context.monitor,
    };
    return solveTransientVector({ ...problem, accumulated: true }, options).values;
  }

  /** The stationary distribution, if the chain starts afresh whenever it leaves the region. */
  private staysBetweenRestarts(): Float64Array {
    const { workspace, monitor } = this.context;
    const { matrix, regionSize, firstOfSink } = this.truncation;
    const { starts, columns, values } = matrix;
    const leaks = new Float64Array(regionSize);
    using chain = new CompressedChain(workspace, regionSize, (visit) => {
      for (let row = 0; row < regionSize; row++) {
        let [exit, restart, leak] = [0, 0, 0];
        for (let at = starts[row]; at < starts[row + 1]; at++) {
          if (columns[at] !== row) exit += values[at];
          if (columns[at] >= firstOfSink) leak += values[at];
          if (columns[at] === 0 || columns[at] >= regionSize) restart += values[at];
          else visit(row, columns[at], values[at]);
        }
        leaks[row] = leak;
        visit(row, 0, restart + (RESTART_SHARE * exit || 1));
      }
    });
    using arena = workspace.arena();
    const distribution = new Float64Array(regionSize);
    const problem = { chain, measures: [chain.paged(arena, leaks)], start: 0, distribution };
    solveStationary(problem, {
      epsilon: tuning.truncation.explored.stayEpsilon,
      absolute: false,
      certify: false,
      monitor,
    });
    return distribution;
  }
}
