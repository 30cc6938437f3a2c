// At a kink a Fourier series converges only as 1 / terms. But a function is smooth up to the kink, and the series is
// good a short way before it, so the value there can be extrapolated from the left.
import { modulus, type Sample, times } from "./complex.js";
import { type EulerLine, eulerPoint, type Inverse, invertEuler, widened } from "./euler.js";

/** The values that the polynomial passes through. More would magnify rounding by more than they gain. */
const NODES = 8;
/** Their spacing, in horizon / terms. At this distance from a kink the sums have converged. */
const SPACING = 60;

/** How far before a time the function must be smooth. */
export function leftReach({ horizon }: EulerLine, count: number): number {
  return ((NODES + 1) * SPACING * horizon) / count;
}

/** As `invertEuler`, from the function's values before the time alone. */
export function invertFromLeft(line: EulerLine, samples: readonly Sample[], ceiling = 1): (time: number) => Inverse {
  const spacing = (SPACING * line.horizon) / samples.length;
  const shrink = Math.exp(-eulerPoint(line, 0).re * spacing);
  // Extrapolation takes the n-th backward difference to be 0, and that difference has the factor (1 - e^(-s spacing))^n.
  const [fine, coarse] = [NODES, NODES - 1].map((nodes) => {
    const extrapolated = samples.map((sample, k) => {
      const angle = eulerPoint(line, k).im * spacing;
      const difference = { re: 1 - shrink * Math.cos(angle), im: shrink * Math.sin(angle) };
      let power = difference;
      for (let order = 1; order < nodes; order++) power = times(power, difference);
      const factor = { re: 1 - power.re, im: -power.im };
      const { re, im } = times(sample, factor);
      return { re, im, error: sample.error * modulus(factor) };
    });
    return invertEuler(line, extrapolated, ceiling);
  });
  return (time) => {
    const found = fine(time);
    return widened(found, Math.abs(found.value - coarse(time).value));
  };
}
