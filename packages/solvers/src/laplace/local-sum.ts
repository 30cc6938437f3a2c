// A sum of the Fourier series whose error is proved from the smoothness of F near the argument, whatever it is elsewhere.
// With weights that fall like a normal tail of deviation sigma about the frequency W, the sum at y is that of
// e^(-mA) (K * F)(y + 2 m H) over all whole m, where K(u) = e^(au - (sigma u)^2 / 2) sin(W u) / (pi u). So K reads only a
// window about y, and reproduces what is analytic there. docs/errors.md has the terms of the bound.
import { tuning } from "../core/index.js";
import { integrated, type Sample } from "./complex.js";
import { eulerPoint, fourierSum } from "./euler.js";
import type { Line, Sum } from "./series.js";

export type Window = readonly [low: number, high: number];

/** Two ways to tell how smooth F is in a window. Both leave out a part of F of the mass `loss`. */
export interface Smoothness {
  readonly loss: number;
  /** F continues from the window with |F(y + iv)| <= exp(curvature v^2 / 2). Infinite if it may have a kink there. */
  curvature(window: Window): number;
  /**
   * How far F is, in the window, from a function with |g(y + iv)| <= `GIBBS` exp(frequency |v|). A bound below
   * `negligible` need not be sharp.
   */
  remainder(window: Window, frequency: number, negligible: number): number;
}

/** All mass but `loss` lies in the window. The line's period is longer, so the aliases of an argument lie outside. */
export interface Confinement {
  readonly window: Window;
  readonly loss: number;
  /** By measure. */
  readonly masses: readonly Sample[];
}

/** 1/2 + Si(pi) / pi: the greatest integral of sin(u) / (pi u) over a half-line. Over an interval it is 2 Si(pi) / pi. */
export const GIBBS = 1.09;
const INTERVAL_GIBBS = 2 * GIBBS - 1;

interface Taper {
  readonly centre: number;
  readonly sigma: number;
  /** Half the width of the window. */
  readonly reach: number;
  /** The greatest value of the factor of sin(W u) / (pi u) in K, and its value at the end of the window. */
  readonly peak: number;
  readonly edge: number;
  /** The weights that are left out are below this. */
  readonly cutOff: number;
}

interface Rule {
  readonly taper: Taper;
  readonly truncation: number;
}

/** P(Z > z) for a normal Z, to an absolute error of some roundings. */
function normalTail(z: number): number {
  if (Math.abs(z) > 9) return Number(z < 0);
  let sum = 0;
  for (let term = z, odd = 3; sum + term !== sum; odd += 2) {
    sum += term;
    term *= (z * z) / odd;
  }
  return 0.5 - (sum * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

export class LocalSummation {
  /** a */
  private readonly abscissa: number;

  constructor(
    private readonly line: Line,
    private readonly smoothness: Smoothness,
    private readonly confinement?: Confinement,
  ) {
    this.abscissa = eulerPoint(line, 0).re;
  }

  /** Whether so many points prove an error of epsilon at y. It takes no samples. */
  isEnough(y: number, count: number): boolean {
    const allowed = tuning.laplace.errorShares.truncation * this.line.epsilon;
    return this.ruleFor(y, count, allowed).truncation <= allowed;
  }

  sum(samples: readonly Sample[], measure: number): Sum {
    const { line, confinement } = this;
    const integrals = samples.map((sample, k) => integrated(sample, eulerPoint(line, k)));
    // The aliases above the argument read the whole mass, if that is confined; else anything up to 1.
    const mass = confinement?.masses[measure];
    const aliasWeight = 1 / Math.expm1(line.damping);
    return (y, enough) => {
      const { taper, truncation } = this.ruleFor(y, samples.length, tuning.laplace.errorShares.truncation * enough);
      const { value, noise } = fourierSum(line, integrals, this.weightsOf(taper, samples.length))(y);
      const aliasing = aliasWeight * (mass ? mass.error : INTERVAL_GIBBS * taper.peak);
      const error = truncation + aliasing + noise;
      return {
        cdf: { value: value - aliasWeight * (mass?.re ?? 0), kind: "bound", error, truncation },
        density: { value: 0, kind: "unknown", error: Infinity, truncation: 0 },
      };
    };
  }

  /** A wider taper reads a narrower window, but reproduces only lower frequencies. A remainder takes work, so it comes last. */
  private ruleFor(y: number, count: number, allowed: number): Rule {
    const { analyticTapers, remainderTapers } = tuning.laplace;
    const ways = [
      ...analyticTapers.map((share) => ({ share, boundOf: this.byCurvature })),
      ...remainderTapers.map((share) => ({ share, boundOf: this.byRemainder })),
    ];
    let best: Rule | undefined;
    for (const { share, boundOf } of ways) {
      const taper = this.taperOf(count, share, allowed);
      const outside = this.outside(taper, y, count);
      const window = [y - taper.reach, y + taper.reach] as const;
      const truncation = outside < 1 ? outside + boundOf.call(this, taper, window, allowed) : Infinity;
      if (!(best && best.truncation <= truncation)) best = { taper, truncation };
      if (truncation <= allowed) break;
    }
    return best as Rule;
  }

  /** The weights fall over that share of the points, and K is about `allowed` at the end of the window. */
  private taperOf(count: number, share: number, allowed: number): Taper {
    const { line, abscissa: a } = this;
    const last = eulerPoint(line, count).im;
    const drop = Math.log(this.aliasGain / Math.min(allowed, 0.01));
    const deviations = Math.sqrt(2 * (drop + a * (line.latest ?? line.horizon)));
    const sigma = (share * last) / (2 * deviations);
    return {
      centre: last - deviations * sigma,
      sigma,
      reach: (a + Math.sqrt(a ** 2 + 2 * drop * sigma ** 2)) / sigma ** 2,
      peak: Math.exp((a / sigma) ** 2 / 2),
      edge: Math.exp(-drop),
      cutOff: normalTail(deviations) + Number.EPSILON,
    };
  }

  private weightsOf({ centre, sigma }: Taper, count: number): Float64Array {
    return Float64Array.from({ length: count }, (_, k) => {
      const { im } = eulerPoint(this.line, k);
      return (normalTail((im - centre) / sigma) - normalTail((im + centre) / sigma)) / (k === 0 ? 2 : 1);
    });
  }

  /** At least the sum of e^(-mA) over the argument and its aliases down to 0, if the mass is confined. */
  private get aliasGain(): number {
    const { damping, latest = 0 } = this.line;
    return this.confinement ? Math.exp(this.abscissa * latest + damping) / -Math.expm1(-damping) : 1;
  }

  /** What K reads outside the window, and at the aliases whose value is known; and the terms after the last. */
  private outside({ sigma, reach, peak, edge, cutOff }: Taper, y: number, count: number): number {
    const { line, confinement, abscissa: a } = this;
    const tails = (2 * edge) / (Math.PI * reach * (sigma ** 2 * reach - a));
    const later = (Math.exp(a * y) * cutOff * (1 + (sigma * line.horizon) / Math.PI)) / (Math.PI * count);
    if (confinement) {
      const [low, high] = confinement.window;
      const isClear = reach <= 2 * line.horizon - (high - low);
      return isClear ? later + this.aliasGain * (tails + INTERVAL_GIBBS * peak * confinement.loss) : Infinity;
    }
    // The aliases below read F = 0 up to this distance.
    const far = 2 * line.horizon - y;
    return reach <= far ? later + tails + 2 * Math.exp(line.damping + a * far - (sigma * far) ** 2 / 2) : Infinity;
  }

  private byCurvature(taper: Taper, window: Window): number {
    const curvature = this.smoothness.curvature(window);
    return curvature < Infinity ? this.analytic(taper, 0, curvature) + this.rough(taper, 0) : Infinity;
  }

  private byRemainder(taper: Taper, window: Window, allowed: number): number {
    const frequency = taper.centre - taper.sigma * Math.sqrt(2 * Math.log(taper.peak / taper.edge));
    if (frequency <= 0) return Infinity;
    const remainder = this.smoothness.remainder(window, frequency, allowed / (1 + lebesgueConstant(taper)));
    return GIBBS * this.analytic(taper, frequency, 0) + this.rough(taper, remainder);
  }

  /**
   * For |g(y + iv)| <= exp(frequency |v| + curvature v^2 / 2), the integral over the window moves to the sides of a
   * rectangle, up for e^(iWu) and down for e^(-iWu). Its residue is g(y).
   */
  private analytic({ centre, sigma, reach, peak, edge }: Taper, frequency: number, curvature: number): number {
    const lead = centre - frequency;
    const height = lead / (curvature + sigma ** 2);
    const top = (peak * Math.sqrt(2 * Math.PI) * Math.exp((-lead * height) / 2)) / (sigma * height);
    return (top + (4 * edge) / (reach * lead)) / Math.PI;
  }

  /** Of a part of F that is only known to be this small in the window. */
  private rough(taper: Taper, size: number): number {
    return (1 + lebesgueConstant(taper)) * (size + this.smoothness.loss);
  }
}

/** At least the integral of |K|, from |sin(W u)| <= min(W |u|, 1). */
function lebesgueConstant({ centre, sigma, peak }: Taper): number {
  return (2 / Math.PI) * peak * (1 + Math.log(Math.max(centre / sigma, 1)) + Math.sqrt(Math.PI / 2));
}
