// Where one pass gives a smooth F at many points for little more than the price of the last, few passes find a quantile.
import { tuning } from "../core/index.js";

/** A value of F, as a share of all the mass. */
export interface Known {
  readonly x: number;
  readonly share: number;
}

/** What to ask for next, if the quantile of `share` is between `low` and `high`. All points count from the least x. */
export function nextPoints(
  known: readonly Known[],
  share: number,
  [low, high]: readonly [number, number],
  toleranceAt: (x: number) => number,
): number[] {
  const { upward, downward, closingShare, leastGap } = tuning.laplace.quantile;
  if (!Number.isFinite(high)) return upward.map((factor) => factor * low);
  if (high - low <= toleranceAt(high) / 2) return [];
  if (low === 0) return downward.map((factor) => factor * high);
  const middle = Math.sqrt(low) * Math.sqrt(high);
  const nodes = nodesNear(known, middle, leastGap * toleranceAt(high));
  const best = interpolate(nodes, share);
  const isInside = (x: number): boolean => x > low && x < high;
  if (!isInside(best)) return [0.25, 0.5, 0.75].map((power) => low * (high / low) ** power);
  const doubt = Math.abs(best - interpolate(nodes.slice(0, -1), share));
  const closing = closingShare * toleranceAt(best);
  const offsets = doubt > closing ? [closing, doubt + closing] : [closing];
  return offsets.flatMap((offset) => [best - offset, best + offset]).filter(isInside);
}

/** The nearest first. */
function nodesNear(known: readonly Known[], centre: number, gap: number): Known[] {
  const distance = ({ x }: Known): number => Math.abs(Math.log(x / centre));
  const nodes: Known[] = [];
  for (const point of known.toSorted((a, b) => distance(a) - distance(b))) {
    const isApart = nodes.every(({ x }) => Math.abs(x - point.x) > gap);
    if (isApart && point.share > 0 && point.share < 1) nodes.push(point);
  }
  return nodes.slice(0, tuning.laplace.quantile.nodes);
}

/** Lagrange's polynomial for log x over the logit of the share, in which both tails are nearly straight. */
function interpolate(nodes: readonly Known[], share: number): number {
  const logit = (p: number): number => Math.log(p / (1 - p));
  const logits = nodes.map((node) => logit(node.share));
  const weightOf = (own: number): number =>
    logits.reduce((product, u, at) => (at === own ? product : (product * (logit(share) - u)) / (logits[own] - u)), 1);
  return nodes.length < 2
    ? Number.NaN
    : Math.exp(nodes.reduce((sum, { x }, at) => sum + weightOf(at) * Math.log(x), 0));
}
