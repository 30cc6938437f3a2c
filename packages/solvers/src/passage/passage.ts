import { type Diagram, ZERO } from "@sojourn/bdd";
import type { Monitor } from "../core/index.js";
import type { LinearOptions } from "../linear/index.js";
import { type Chain, type PagedVector, TiledChain } from "../matrix/index.js";
import type { Workspace } from "../runtime/index.js";
import { InvertedCurve, type PointSource } from "./inverted-curve.js";
import { JumpFinder, jumpingStates } from "./jumps.js";
import { latestArrival } from "./latest-arrival.js";
import { exponentialBranches, TransientCurve } from "./markov.js";
import { passageMethods } from "./methods.js";
import { expectedTotal, meanAndVariance, type Solved, timeGains } from "./moments.js";
import type { Curve, Evaluator, Region, Start } from "./problem.js";
import { StepMatrix } from "./step-matrix.js";
import { Transform } from "./transform.js";

export interface PassageOptions {
  /** A name in `passageMethods`. */
  readonly method: string;
  readonly monitor?: Monitor;
}

export interface CurveOptions {
  /** Whether it will be read at one time after another. */
  readonly isSearch?: boolean;
  /** Whether epsilon is absolute also for a method that can keep a relative error. */
  readonly absolute: boolean;
  /** Default: the points are evaluated here. */
  readonly source?: PointSource;
}

/** The passages through one region, from any start. Each structure is built when it is first needed. */
export class Passage implements Disposable {
  private readonly owned: Disposable[] = [];
  private markov: { readonly chain: Chain; readonly arrivals: PagedVector } | undefined;
  private steps: StepMatrix | undefined;
  private laplace: { readonly evaluator: Evaluator; readonly jumping: Float64Array | undefined } | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly region: Region,
    private readonly options: PassageOptions,
  ) {}

  /** Whether no step leads to where the target cannot be reached. */
  get losesNothing(): boolean {
    const { index, rates, target } = this.region;
    const { manager, states } = index;
    return manager.without(manager.times(states, rates), manager.transpose(manager.or(states, target))) === ZERO;
  }

  get usesTransform(): boolean {
    return this.region.branches !== undefined || this.options.method !== "auto";
  }

  probability(start: Start, options: LinearOptions): Solved {
    const { chain, arrivals } = this.chain;
    return expectedTotal(chain, arrivals.expand(), start, options);
  }

  /** The mean time spent in the region, which is finite even if the target may be missed. */
  meanStay(start: Start, options: LinearOptions): Solved {
    const { chain } = this.chain;
    return expectedTotal(chain, timeGains(chain, this.region.branches && this.matrix), start, options);
  }

  moments(start: Start, options: LinearOptions): ReturnType<typeof meanAndVariance> {
    return meanAndVariance(this.chain.chain, this.region.branches && this.matrix, start, options);
  }

  latestArrival(start: Start): number {
    return this.region.branches ? latestArrival(this.matrix, start) : Infinity;
  }

  curve(start: Start, { isSearch = false, absolute, source = evaluateHere }: CurveOptions): Curve {
    const { method, monitor } = this.options;
    if (!this.usesTransform) {
      return new TransientCurve(this.chain.chain, this.chain.arrivals, start, { absolute, monitor });
    }
    const finder = new JumpFinder(this.matrix, this.solver.jumping, start);
    return new InvertedCurve(this.transform(start), finder, source, method, isSearch);
  }

  transform(start: Start): Transform {
    const { evaluator, jumping } = this.solver;
    const hasJumps = start.states.some((state) => jumping?.[state]);
    return new Transform(this.matrix, evaluator, start, hasJumps, this.options.monitor);
  }

  [Symbol.dispose](): void {
    for (const part of this.owned.splice(0).reverse()) part[Symbol.dispose]();
  }

  private own<Part extends Disposable>(part: Part): Part {
    this.owned.push(part);
    return part;
  }

  private get chain(): NonNullable<Passage["markov"]> {
    if (this.markov) return this.markov;
    const { index, rates, target } = this.region;
    const { manager, bits } = index;
    const chain = this.own(new TiledChain(this.workspace, index, rates));
    const flow: Diagram = manager.rowSums(manager.times(rates, manager.transpose(target)), bits);
    this.markov = { chain, arrivals: chain.paged(this.own(this.workspace.arena()), index.toPages(flow)) };
    return this.markov;
  }

  private get matrix(): StepMatrix {
    const { index, rates, target, branches } = this.region;
    this.steps ??= this.own(
      new StepMatrix(this.workspace, index, branches ?? exponentialBranches(index, rates), target),
    );
    return this.steps;
  }

  private get solver(): NonNullable<Passage["laplace"]> {
    this.laplace ??= {
      evaluator: this.own(passageMethods[this.options.method].solve(this.matrix)),
      jumping: jumpingStates(this.matrix),
    };
    return this.laplace;
  }
}

const evaluateHere: PointSource = (points, transform) => transform.at(points);
