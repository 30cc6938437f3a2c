import { ZERO } from "@sojourn/bdd";
import type { Accuracy, Monitor } from "../core/index.js";
import {
  type Chain,
  type Entries,
  longestPaths,
  type PagedVector,
  shortestPaths,
  TiledChain,
} from "../matrix/index.js";
import type { Workspace } from "../runtime/index.js";
import { InvertedCurve, type PointSource } from "./inversion/inverted-curve.js";
import { jumpingStates } from "./inversion/jumps.js";
import { SemiMarkovKernel } from "./kernel.js";
import { exponentialBranches, type MarkovCurves, TransientCurve, type TransientSolver } from "./markov.js";
import { type AbsorptionSolver, Moments } from "./moments.js";
import type { Curve, CurveUse, Region, Solved, Start } from "./problem.js";
import type { PassageMethod, TransformSolver } from "./transform/solver.js";
import { PassageTransform } from "./transform/transform.js";

export interface PassageSolvers {
  readonly absorption: AbsorptionSolver;
  readonly transform: PassageMethod;
  /** For a Markov chain. Without it, that too is solved by its transform. */
  readonly markov?: { readonly transient: TransientSolver; choose(curves: MarkovCurves): Curve };
}

/** The passages through one region, from any start. Each structure is built when it is first needed. */
export class Passage implements Disposable {
  /** The multiplications of the Laplace points that have been evaluated here. */
  work = 0;
  private readonly owned: Disposable[] = [];
  private readonly built: {
    markov?: { readonly chain: Chain; readonly arrivals: PagedVector };
    kernel?: SemiMarkovKernel;
    laplace?: { readonly solver: TransformSolver; readonly jumping: Float64Array | undefined };
  } = {};

  constructor(
    private readonly workspace: Workspace,
    readonly region: Region,
    private readonly solvers: PassageSolvers,
    readonly monitor?: Monitor,
  ) {}

  /** Whether no transition leads to where the target cannot be reached. */
  get losesNothing(): boolean {
    const { index, rates, target } = this.region;
    const { manager, states } = index;
    return manager.without(manager.times(states, rates), manager.transpose(manager.or(states, target))) === ZERO;
  }

  get usesTransform(): boolean {
    return this.region.branches !== undefined || !this.solvers.markov;
  }

  /** Whether there may be times, before the latest, at which no passage can end. */
  get mayHaveGaps(): boolean {
    return this.region.branches !== undefined && this.kernel.distributions.some(({ least }) => least > 0);
  }

  probability(start: Start, accuracy: Accuracy): Solved {
    return this.moments(start).total(this.markov.arrivals.expand(), accuracy);
  }

  moments(start: Start): Moments {
    const kernel = (): SemiMarkovKernel | undefined => this.region.branches && this.kernel;
    return new Moments(this.markov.chain, kernel, start, this.solvers.absorption, this.monitor);
  }

  /** The longest that a passage which arrives can take. Every transition of the kernel lies on such a passage. */
  latestArrival({ states }: Start): number {
    if (!this.region.branches || this.kernel.distributions.some(({ most }) => most === Infinity)) return Infinity;
    const latest = longestPaths(this.edges("most"), new Float64Array(this.kernel.size + 1));
    return latest ? states.reduce((most, state) => Math.max(most, latest[state]), 0) : Infinity;
  }

  earliestArrival({ states }: Start): number {
    const { size } = this.kernel;
    const earliest = shortestPaths(this.edges("least"), new Float64Array(size + 1).fill(Infinity, 0, size));
    return states.reduce((least, state) => Math.min(least, earliest?.[state] ?? 0), Infinity);
  }

  /** A transient method can keep a relative error, unless `absolute` is set. An inversion cannot. */
  curve(start: Start, use: CurveUse, absolute: boolean, source?: PointSource): Curve {
    const { monitor, solvers } = this;
    const inverted = (): Curve => new InvertedCurve(this.transform(start), use, source, monitor);
    if (this.usesTransform || !solvers.markov) return inverted();
    const passage = { ...this.markov, losesNothing: this.losesNothing, start, use };
    const transient = new TransientCurve(passage, solvers.markov.transient, { absolute, monitor });
    return solvers.markov.choose({ passage, transient, inverted, absolute, monitor });
  }

  transform(start: Start): PassageTransform {
    this.built.laplace ??= {
      solver: this.own(this.solvers.transform(this.kernel, this.monitor)),
      jumping: jumpingStates(this.kernel),
    };
    const { solver, jumping } = this.built.laplace;
    return new PassageTransform(this.kernel, solver, start, jumping, (work) => {
      this.work += work;
    });
  }

  [Symbol.dispose](): void {
    for (const part of this.owned.splice(0).reverse()) part[Symbol.dispose]();
  }

  private edges(length: "least" | "most"): Entries {
    const { kernel } = this;
    return (visit) => {
      for (let state = kernel.size - 1; state >= 0; state--) {
        kernel.forEachTransition(state, (target, delay) => visit(state, target, kernel.distributions[delay][length]));
      }
    };
  }

  private own<Part extends Disposable>(part: Part): Part {
    this.owned.push(part);
    return part;
  }

  /** Of a semi-Markov process, the embedded chain. */
  private get markov(): NonNullable<Passage["built"]["markov"]> {
    if (this.built.markov) return this.built.markov;
    const { index, rates, target } = this.region;
    const { manager, bits } = index;
    const chain = this.own(new TiledChain(this.workspace, index, rates));
    const flow = manager.rowSums(manager.times(rates, manager.transpose(target)), bits);
    this.built.markov = { chain, arrivals: chain.paged(this.own(this.workspace.arena()), index.toPages(flow)) };
    return this.built.markov;
  }

  private get kernel(): SemiMarkovKernel {
    const { index, rates, target, branches } = this.region;
    this.built.kernel ??= this.own(
      new SemiMarkovKernel(this.workspace, index, branches ?? exponentialBranches(index, rates), target),
    );
    return this.built.kernel;
  }
}
