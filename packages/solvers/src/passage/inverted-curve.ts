import type { Approximation, Provenance } from "../core/index.js";
import type { Inverse } from "../laplace/index.js";
import { isFixed } from "./delays.js";
import { type Continuous, EARLIEST_SHARE, EulerSeries } from "./euler-series.js";
import type { JumpFinder } from "./jumps.js";
import { readLaguerre } from "./laguerre-series.js";
import type { Curve, Evaluation, Reading } from "./problem.js";
import { Kinks, pointsForRipples } from "./resolution.js";
import type { LaplacePoint, Transform } from "./transform.js";

/** Gives the transform's values at the points, wherever they are computed. */
export type PointSource = (points: readonly LaplacePoint[], transform: Transform) => Evaluation[];

/** Rounding in the samples, magnified by the inversion, leaves no more than this. */
const LEAST_EPSILON = 2e-10;
/** A search asks for one time after another, so its line leaves room for later ones. */
const HEADROOM = 1.4;
/** Laguerre inversion is tried for times that would take this many Euler lines, if no ripple needs more such points. */
const LAGUERRE_LINES = 3;
const LAGUERRE_RESOLUTION = 66;

/** Of the sum of the jumps, relative to it. */
const JUMP_ROUNDING = 8 * Number.EPSILON;

const NOTHING: Inverse = { value: 0, kind: "bound", error: 0, truncation: 0 };

/** The distribution as the sum of its jumps, which are exact, and the inverse of the transform of the rest. */
export class InvertedCurve implements Curve {
  private readonly kinks: Kinks;
  private readonly series: EulerSeries[] = [];
  private readonly inversions = new Set<"euler" | "laguerre">();
  private readonly counts = { iterations: 0, points: 0, multiplications: 0 };
  private readonly methods = new Set<string>();

  /** `isSearch` says that it will be read at one time after another. */
  constructor(
    private readonly transform: Transform,
    private readonly finder: JumpFinder,
    private readonly source: PointSource,
    private readonly method: string,
    private readonly isSearch: boolean,
  ) {
    this.kinks = new Kinks(transform.matrix.laws);
  }

  get provenance(): Provenance {
    const inversion = [...this.inversions].join("+") || "none";
    return { method: [...this.methods].sort().join("+") || "jumps", stats: { ...this.counts, inversion } };
  }

  jumpsUpTo(time: number): ReturnType<Curve["jumpsUpTo"]> {
    return { jumps: this.finder.jumpsUpTo(time), missingMass: this.finder.massUpTo(time).missing };
  }

  read(times: readonly number[], epsilon: number, wanted: "cdf" | "both"): Reading[] {
    const isDiscrete = this.transform.matrix.laws.every(isFixed);
    const later = isDiscrete ? [] : [...new Set(times)].filter((time) => time > 0).sort((a, b) => b - a);
    const reachable = Math.max(epsilon, LEAST_EPSILON);
    const parts = this.byLaguerre(later, reachable) ?? this.byEuler(later, reachable, wanted);
    const partAt = new Map(later.map((time, position) => [time, parts[position]]));
    return times.map((time) => {
      const part = partAt.get(time);
      const { cdf, density } = part ?? { cdf: NOTHING, density: NOTHING };
      const { mass, missing } = this.finder.massUpTo(time);
      const known = (value: number, size: number): Approximation => ({
        value,
        error: { kind: part ? "estimate" : "bound", size },
      });
      return {
        cdf: known(cdf.value + mass + missing / 2, cdf.error + missing / 2 + JUMP_ROUNDING * mass),
        density: time > 0 ? known(density.value, density.error) : undefined,
      };
    });
  }

  private evaluate(points: readonly LaplacePoint[]): Evaluation[] {
    const { counts, method } = this;
    const evaluations = this.source(points, this.transform);
    for (const { steps, multiplications } of evaluations) {
      counts.points++;
      counts.multiplications += multiplications;
      counts.iterations = Math.max(counts.iterations, steps);
      this.methods.add(method !== "auto" ? method : steps > 0 ? "truncated" : "elimination");
    }
    return evaluations;
  }

  /** The times descend. */
  private byLaguerre(times: readonly number[], epsilon: number): Continuous[] | undefined {
    const { transform } = this;
    if (!transform.matrix.laws.every(({ isRational }) => isRational)) return undefined;
    const groups = groupsOf(times);
    if (groups.length < LAGUERRE_LINES) return undefined;
    const isRippled = ([time]: readonly number[]): boolean =>
      pointsForRipples(transform, { horizon: time, time, tolerance: epsilon, most: LAGUERRE_RESOLUTION }) >
      LAGUERRE_RESOLUTION;
    const readings = groups.some(isRippled) ? undefined : readLaguerre((at) => this.evaluate(at), times, epsilon);
    if (readings) this.inversions.add("laguerre");
    return readings;
  }

  /** All lines grow together, so that each batch of points is as large as it can be. */
  private byEuler(times: readonly number[], epsilon: number, wanted: "cdf" | "both"): Continuous[] {
    const readings = new Map<number, Continuous>();
    let open = groupsOf(times).map((group) => ({ series: this.seriesFor(group, epsilon, wanted), group }));
    while (open.length > 0) {
      this.inversions.add("euler");
      for (const entry of open.filter(({ series }) => !series.isIncomplete)) {
        const { series, group } = entry;
        entry.group = group.filter((time) => {
          const reading = series.read(time);
          readings.set(time, reading);
          return series.canGrow && !series.isSettled(reading);
        });
      }
      open = open.filter(({ group }) => group.length > 0);
      const batches = open.map(({ series }) => series.nextPoints());
      const evaluations = open.length > 0 ? this.evaluate(batches.flat()) : [];
      for (const [at, { series }] of open.entries()) series.extend(evaluations.splice(0, batches[at].length));
    }
    return times.flatMap((time) => readings.get(time) ?? []);
  }

  private seriesFor(group: readonly number[], epsilon: number, wanted: "cdf" | "both"): EulerSeries {
    const [latest, earliest] = [group[0], group[group.length - 1]];
    const serves = (series: EulerSeries): boolean =>
      series.epsilon === epsilon && series.wanted === wanted && series.earliest <= earliest && latest <= series.horizon;
    const known = this.series.find(serves);
    if (known) return known;
    const horizon = this.isSearch ? HEADROOM * latest : latest;
    const from = this.isSearch ? Math.min(earliest, EARLIEST_SHARE * horizon) : earliest;
    const series = new EulerSeries(this.transform, this.kinks, horizon, from, epsilon, wanted);
    this.series.push(series);
    return series;
  }
}

/** Cuts descending times into the groups that one line can serve. */
function groupsOf(times: readonly number[]): number[][] {
  const groups: number[][] = [];
  for (const time of times) {
    const group = groups.at(-1);
    if (group && time >= EARLIEST_SHARE * group[0]) group.push(time);
    else groups.push([time]);
  }
  return groups;
}
