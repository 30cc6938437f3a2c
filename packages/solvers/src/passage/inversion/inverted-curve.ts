import { type Monitor, type Provenance, tuning } from "../../core/index.js";
import { Inverter, type LaplacePoint, type Line, modulus, type PointValues } from "../../laplace/index.js";
import type { Curve, CurveUse, Reading } from "../problem.js";
import { PassageMajorant } from "../transform/majorant.js";
import type { Evaluation } from "../transform/solver.js";
import type { PassageTransform } from "../transform/transform.js";
import { DelaySums, NOTHING } from "./delay-sums.js";
import { isBefore } from "./event-list.js";
import { JumpFinder } from "./jumps.js";
import { PassageSummation } from "./summation.js";

/** Gives the transform's values at the points, wherever they are computed. It may evaluate some `here`. */
export type PointSource = (
  points: readonly LaplacePoint[],
  here: (points: readonly LaplacePoint[]) => Evaluation[],
) => Evaluation[];

/** Of the sum of the jumps, relative to it. */
const JUMP_ROUNDING = 8 * Number.EPSILON;

/** The distribution as the sum of its jumps, which are exact, and the inverse of the transform of the rest. */
export class InvertedCurve implements Curve {
  readonly isBatched = false;
  private readonly finder: JumpFinder;
  /** Of a search, by epsilon. */
  private readonly inverters = new Map<number, Inverter>();
  private readonly counts = { iterations: 0, points: 0, multiplications: 0 };
  private work = 0;
  private hasEliminated = false;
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
    const { shift, distributions } = this.transform;
    const later = distributions.every(({ isFixed }) => isFixed) ? [] : times.filter((time) => isBefore(shift, time));
    const positive = later.map((time) => time - shift);
    const { leastEpsilon } = tuning.laplace;
    const inversions = this.inverterFor(positive, Math.max(epsilon, leastEpsilon)).at(
      positive,
      Math.max(enough, leastEpsilon),
    );
    const continuous = new Map(later.map((time, position) => [time, inversions[position].values[0]]));
    return times.map((time) => {
      const { cdf, density } = continuous.get(time) ?? NOTHING;
      const { mass, missing } = this.finder.massUpTo(time);
      const shifting = shift > 0 ? 2 * Number.EPSILON * time * Math.abs(density.value) : 0;
      const size = cdf.error + shifting + missing / 2 + JUMP_ROUNDING * mass;
      return {
        cdf: { value: cdf.value + mass + missing / 2, error: { kind: cdf.kind, size } },
        density: time > 0 ? { value: density.value, error: { kind: density.kind, size: density.error } } : undefined,
      };
    });
  }

  private inverterFor(times: readonly number[], epsilon: number): Inverter {
    const known = this.inverters.get(epsilon);
    if (known) return known;
    const { use, monitor, transform, counts } = this;
    const { majorant, paths } = tuning.passage;
    const wantsDensity = use === "cdf and density";
    const parts = transform.distributions.map((distribution) => distribution.randomPart());
    const context = {
      majorant: new PassageMajorant(transform, () =>
        this.hasEliminated ? Infinity : majorant.stepFactor * counts.iterations,
      ),
      sums: new DelaySums(parts, paths.errorShare * epsilon, wantsDensity),
      workPerPoint: () => this.work / counts.points,
      monitor,
    };
    const inverter = new Inverter(
      { evaluate: (points) => this.evaluate(points), summation: (line: Line) => new PassageSummation(line, context) },
      { epsilon, monitor, wantsDensity, planned: use === "search" ? [] : times },
    );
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
      const { re, im, error, steps } = evaluation;
      const work = transform.workOf(evaluation);
      this.work += work;
      this.hasEliminated ||= steps === 0;
      // Each step of a series rounds once more.
      return { samples: [{ re, im, error: error + Number.EPSILON * steps * modulus(evaluation) }], work };
    });
  }
}
