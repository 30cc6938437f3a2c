// The error of a stationary vector is about its residual times the mean time to hit a likely state. That time is long in
// a metastable set, which can so fill or drain for ages with a residual that the rest of the chain hides. Here it is
// estimated region by region, with random walks.
import { tuning } from "../../core/index.js";
import type { Chain } from "../../matrix/index.js";
import type { MetastableSets } from "../../multilevel/index.js";
import type { Vector } from "../../runtime/index.js";
import { RandomWalks } from "./random-walks.js";

/**
 * A set that has hardly begun to fill has no peak yet. The states are therefore also grouped into bands by their flow,
 * with this many bits to a band. The last band begins below the flow that the initial guess leaves anywhere.
 */
const BAND_BITS = 4;
const BANDS = 18;

/** Some states, with the sums of their probabilities and of their residuals. */
class Regions {
  readonly residuals: Float64Array;

  constructor(
    readonly masses: Float64Array,
    private readonly startOf: (region: number, sample: number) => number,
  ) {
    this.residuals = new Float64Array(masses.length);
  }

  /** By region, the share of its mass that has yet to move. Undefined if a walk does not reach the target set. */
  relativeErrors(walks: RandomWalks): Float64Array | undefined {
    const { masses, residuals } = this;
    const errors = new Float64Array(masses.length);
    const regions = [...masses.keys()].filter((region) => masses[region] > 0);
    const { samples: sampling, longWalk } = tuning.linear.estimate;
    const enough = walks.jumps + sampling.jumps;
    for (const region of regions.sort((a, b) => Math.abs(residuals[b]) - Math.abs(residuals[a]))) {
      const samples = walks.jumps < enough ? sampling.count : 1;
      for (let sample = 0; sample < samples; sample++) {
        const walk = walks.from(this.startOf(region, sample), samples > 1);
        if (!walk) return undefined;
        const time = (walk.time * walk.jumps) / (walk.jumps + longWalk);
        errors[region] += (time * Math.abs(residuals[region])) / (samples * masses[region]);
      }
    }
    return errors;
  }
}

/** Draws states in proportion to their weights, in one pass: a draw changes when the sum so far passes its random mark. */
class Draws {
  readonly states = new Uint32Array(tuning.linear.estimate.samples.count);
  private readonly marks = new Float64Array(tuning.linear.estimate.samples.count);
  private nextMark = 0;
  private sum = 0;

  constructor(private readonly random: Pick<RandomWalks, "uniform">) {}

  offer(state: number, weight: number): void {
    this.sum += weight;
    if (this.sum >= this.nextMark) this.take(state);
  }

  private take(state: number): void {
    for (let draw = 0; draw < this.marks.length; draw++) {
      if (this.sum < this.marks[draw]) continue;
      this.states[draw] = state;
      this.marks[draw] = this.sum / this.random.uniform() + Number.MIN_VALUE;
    }
    this.nextMark = Math.min(...this.marks);
  }
}

/** Writes by how much each element of x has yet to move. Returns false instead if a walk does not end. */
export function estimateErrors(
  chain: Chain,
  x: Vector,
  { labels, peaks, masses, heaviest }: MetastableSets,
  errors: Vector,
): boolean {
  const flowAt = (state: number): number => x[state] * chain.exitRates.at(state);
  const top = flowAt(peaks[heaviest]);
  const walks = new RandomWalks(chain.tiles.matrix, (state) => {
    const flow = flowAt(state);
    return labels[state] === heaviest && flow >= tuning.linear.estimate.targetShare * top
      ? Number.POSITIVE_INFINITY
      : flow;
  });
  const draws = Array.from({ length: BANDS }, () => new Draws(walks));
  const sets = new Regions(masses, (set) => peaks[set]);
  const bands = new Regions(new Float64Array(BANDS), (band, sample) => draws[band].states[sample]);
  chain.multiply("left", x, errors);
  const { pageStarts } = chain.tiles.matrix;
  for (let page = 0; page + 1 < pageStarts.length; page++) {
    const exitRates = chain.exitRates.page(page);
    for (let at = 0, state = pageStarts[page]; at < exitRates.length; at++, state++) {
      const band = bandOf((x[state] * exitRates[at]) / top);
      const residual = errors[state];
      errors[state] = band;
      sets.residuals[labels[state]] += residual;
      bands.masses[band] += x[state];
      bands.residuals[band] += residual;
      draws[band].offer(state, Math.abs(residual));
    }
  }
  const bySet = sets.relativeErrors(walks);
  const byBand = bySet && bands.relativeErrors(walks);
  if (!byBand) return false;
  for (let state = 0; state < x.length; state++) {
    errors[state] = x[state] * Math.max(bySet[labels[state]], byBand[errors[state] | 0]);
  }
  return true;
}

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** Of a flow relative to the top. It reads the exponent, because a logarithm would cost more than all the rest. */
function bandOf(share: number): number {
  single[0] = share;
  return Math.max(0, Math.min(BANDS - 1, ((127 - (singleBits[0] >> 23)) / BAND_BITS) | 0));
}
