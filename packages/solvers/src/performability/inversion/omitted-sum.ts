// A bound of exactly k units lies on the kink of the runs whose impulses come to k units, though those runs exceed it. The
// mean of z^(J - k) over the roots of z^(k + 1) = 1 picks them out, with others that exceed it, and they are subtracted.
import type { Monitor } from "../../core/index.js";
import { type LaplacePoint, type PointValues, times } from "../../laplace/index.js";
import type { RewardTransform } from "../model/transform.js";

export function withoutSum(
  transform: RewardTransform,
  { unit, units }: { readonly unit: number; readonly units: number },
  points: readonly LaplacePoint[],
  monitor?: Monitor,
): PointValues[] {
  const angles = Array.from({ length: units + 1 }, (_, root) => (2 * Math.PI * root) / (units + 1));
  return points.map((s) => {
    const turned = angles.map((angle) => ({ ...s, tolerance: s.tolerance / 2, impulseFrequency: angle / unit }));
    const values = transform.evaluate(turned, monitor);
    const samples = values[0].samples.map((whole, start) =>
      values.reduce((rest, { samples: own }, root) => {
        // z^-k = z, as z^(k + 1) = 1.
        const { re, im } = times(own[start], { re: Math.cos(angles[root]), im: -Math.sin(angles[root]) });
        const share = 1 / angles.length;
        return { re: rest.re - share * re, im: rest.im - share * im, error: rest.error + share * own[start].error };
      }, whole),
    );
    return { samples, work: values.reduce((sum, { work }) => sum + work, 0) };
  });
}
