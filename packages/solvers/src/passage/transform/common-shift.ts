// A long wait that every passage takes equally often only shifts the distribution. Without it, what comes just after is
// inverted on its own scale, however many paths there are.
import { tuning } from "../../core/index.js";
import { type DelayDistribution, distributionOf } from "../delays/distributions.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";

/** The passage time is `shift` plus the one that has these distributions for the kernel's delays. */
export interface ShiftedDelays {
  readonly shift: number;
  readonly distributions: readonly DelayDistribution[];
}

export function withoutCommonShift(kernel: SemiMarkovKernel, start: Start): ShiftedDelays {
  const narrowest = kernel.distributions.reduce(
    (least, { variance }) => Math.min(least, variance || Infinity),
    Infinity,
  );
  const long = tuning.passage.longShift * Math.sqrt(narrowest);
  let shift = 0;
  const distributions = kernel.distributions.map((distribution, delay) => {
    const count = distribution.least > long ? timesTaken(kernel, start, delay) : undefined;
    if (count === undefined) return distribution;
    shift += count * distribution.least;
    return distribution.randomPart() ?? distributionOf({ family: "immediate", parameters: [] });
  });
  return { shift, distributions };
}

/** How often a delay is taken on the way to the target. Undefined if two paths to a state differ in that. */
function timesTaken(kernel: SemiMarkovKernel, { states }: Start, wanted: number): number | undefined {
  const counts = new Int32Array(kernel.size + 1).fill(-1);
  for (const state of states) counts[state] = 0;
  const open = [...states];
  let isSame = true;
  for (let state = open.pop(); isSame && state !== undefined; state = open.pop()) {
    const before = counts[state];
    kernel.forEachTransition(state, (target, delay) => {
      const count = before + Number(delay === wanted);
      if (counts[target] >= 0) isSame &&= counts[target] === count;
      else if (target < kernel.size) open.push(target);
      counts[target] = count;
    });
  }
  return isSame ? Math.max(counts[kernel.size], 0) : undefined;
}
