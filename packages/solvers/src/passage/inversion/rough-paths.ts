// The paths that keep a transform from falling: those with few or narrow random delays, after fixed ones. They are taken
// out of the transform, and inverted apart.
import {
  allowedHeight,
  eulerPoint,
  type Line,
  type Majorant,
  modulus,
  type Sample,
  times,
} from "../../laplace/index.js";
import { PathFinder, ROUNDING } from "./path-finder.js";
import type { SummationContext } from "./summation-context.js";

export class RoughPaths {
  readonly paths: PathFinder;
  /** Of the paths that are left in the transform. It holds on the line, from the point `count` on. */
  readonly rest: Majorant;

  constructor(
    { majorant, sums, monitor }: SummationContext,
    private readonly line: Line,
    private readonly count: number,
    budget: number,
  ) {
    const { re: x, im: frequency } = eulerPoint(line, count);
    const { envelopes, span } = majorant.delaysAt(x, frequency);
    const allowed = allowedHeight(line, count, span);
    const paths = new PathFinder(majorant.transform, sums, { envelopes, allowed, samples: count, monitor });
    while (paths.shift < Infinity && paths.work <= budget) paths.advance(budget);
    paths.stop();
    this.paths = paths;
    const [fixed, random] = paths.left;
    const height = majorant.heightFrom(fixed, random, envelopes, allowed);
    this.rest = (abscissa, from) => ({
      height: abscissa >= x && from >= frequency ? height : Infinity,
      span,
      kind: "bound",
    });
  }

  /** The first `count` samples, without these paths. */
  subtractedFrom(samples: readonly Sample[]): Sample[] {
    const { line, count } = this;
    const rest = samples.slice(0, count).map((sample) => ({ ...sample }));
    const { re: damping, im: step } = eulerPoint(line, 1);
    for (const [sum, { shifts, probabilities }] of this.paths.arrivals) {
      const [shiftsRe, shiftsIm] = [new Float64Array(count), new Float64Array(count)];
      let [mass, lag] = [0, 0];
      for (const [at, shift] of shifts.entries()) {
        const [cosine, sine] = [Math.cos(step * shift), -Math.sin(step * shift)];
        let [re, im] = [probabilities[at] * Math.exp(-damping * shift), 0];
        mass += re;
        lag += re * (this.paths.drift + ROUNDING * shift);
        for (let k = 0; k < count; k++) {
          shiftsRe[k] += re;
          shiftsIm[k] += im;
          const turned = re * cosine - im * sine;
          im = re * sine + im * cosine;
          re = turned;
        }
      }
      for (const [k, sample] of rest.entries()) {
        const s = eulerPoint(line, k);
        const random = sum.transform(s);
        const part = times(random, { re: shiftsRe[k], im: shiftsIm[k] });
        sample.re -= part.re;
        sample.im -= part.im;
        sample.error += (ROUNDING * (k + 1) * mass + modulus(s) * lag) * modulus(random);
      }
    }
    return rest;
  }
}
