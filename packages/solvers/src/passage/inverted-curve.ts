import { type Monitor, type Provenance, tuning } from "../core/index.js";
import { type Inverse, Inverter, type LaplacePoint, type PointValues } from "../laplace/index.js";
import { JumpFinder } from "./jumps.js";
import type { Curve, CurveUse, Reading } from "./problem.js";
import { summationOf } from "./resolution.js";
import type { Evaluation } from "./transform/solver.js";
import type { PassageTransform } from "./transform/transform.js";

/** Gives the transform's values at the points, wherever they are computed. It may evaluate some `here`. */
export type PointSource = (
  points: readonly LaplacePoint[],
  here: (points: readonly LaplacePoint[]) => Evaluation[],
) => Evaluation[];

/** Of the sum of the jumps, relative to it. */
const JUMP_ROUNDING = 8 * Number.EPSILON;

const ZERO: Inverse = { value: 0, kind: "bound", error: 0, truncation: 0 };

/** The distribution as the sum of its jumps, which are exact, and the inverse of the transform of the rest. */
export class InvertedCurve implements Curve {
  readonly isBatched = false;
  private readonly finder: JumpFinder;
  /** Of a search, by epsilon. */
  private readonly inverters = new Map<number, Inverter>();
  private readonly counts = { iterations: 0, points: 0, multiplications: 0 };
  private readonly methods = new Set<string>();

  constructor(
    private readonly transform: PassageTransform,
    private readonly use: CurveUse,
    private readonly source: PointSource = (points, here) => here(points),
    private readonly monitor?: Monitor,
  ) {
    this.finder = new JumpFinder(transform.kernel, transform.jumping, transform.start);
  }

  get provenance(): Provenance {
    const stats = { ...this.counts, inversion: this.counts.points > 0 ? "euler" : "none" };
    return { method: [...this.methods].sort().join("+") || "jumps", stats };
  }

  jumpsUpTo(time: number): ReturnType<Curve["jumpsUpTo"]> {
    return { jumps: this.finder.jumpsUpTo(time), missingMass: this.finder.massUpTo(time).missing };
  }

  read(times: readonly number[], epsilon: number, enough = epsilon): Reading[] {
    const isDiscrete = this.transform.kernel.distributions.every(({ isFixed }) => isFixed);
    const positive = isDiscrete ? [] : times.filter((time) => time > 0);
    const { leastEpsilon } = tuning.laplace;
    const inversions = this.inverterFor(positive, Math.max(epsilon, leastEpsilon)).at(
      positive,
      Math.max(enough, leastEpsilon),
    );
    const continuous = new Map(positive.map((time, position) => [time, inversions[position].values[0]]));
    return times.map((time) => {
      const { cdf, density } = continuous.get(time) ?? { cdf: ZERO, density: ZERO };
      const { mass, missing } = this.finder.massUpTo(time);
      const size = cdf.error + missing / 2 + JUMP_ROUNDING * mass;
      return {
        cdf: { value: cdf.value + mass + missing / 2, error: { kind: cdf.kind, size } },
        density: time > 0 ? { value: density.value, error: { kind: density.kind, size: density.error } } : undefined,
      };
    });
  }

  private inverterFor(times: readonly number[], epsilon: number): Inverter {
    const { use, monitor, transform } = this;
    const options = {
      epsilon,
      monitor,
      wantsDensity: use === "cdf and density",
      planned: use === "search" ? [] : times,
    };
    const inverter =
      this.inverters.get(epsilon) ??
      new Inverter({ evaluate: (points) => this.evaluate(points), summation: summationOf(transform) }, options);
    if (use === "search") this.inverters.set(epsilon, inverter);
    return inverter;
  }

  private evaluate(points: readonly LaplacePoint[]): PointValues[] {
    const { counts, transform } = this;
    return this.source(points, (missing) => transform.at(missing)).map((evaluation) => {
      counts.points++;
      counts.multiplications += evaluation.multiplications;
      counts.iterations = Math.max(counts.iterations, evaluation.steps);
      this.methods.add(transform.methodOf(evaluation));
      return { samples: [evaluation], work: transform.workOf(evaluation) };
    });
  }
}
