// How far an iterate is from the stationary vector follows from its residual: what a state gains per time unit, times
// the time that the chain takes from there to a typical state. That time is long in a well, so a well can fill or drain
// for ages with a residual that the rest of the chain hides. Here it is estimated region by region, with random walks.
import type { Chain } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import type { Basins } from "./basins.js";
import { Walks } from "./walks.js";

/** The heaviest basin can reach over a barrier, so a walk is home only where it has this share of its peak's flow. */
const HOME_SHARE = 0.01;
/**
 * A well that has hardly begun to fill has no peak, and so no basin. The states are therefore also grouped into bands
 * by their flow, with this many bits to a band. The last band begins below the flow that the start vector leaves anywhere.
 */
const BAND_BITS = 4;
const BANDS = 18;
/**
 * A walk counts in full only beyond this many jumps. The sweeps have seen most of a shorter one, and along it the gains
 * of different regions cancel.
 */
const LONG_WALK = 1000;
/** One walk can be lucky. The regions that gain most get several, until those have taken this many jumps. */
const SAMPLES = 6;
const JUMPS_FOR_SAMPLES = 20_000;

/** Some states, with what they hold and gain together. */
class Regions {
  readonly gains: Float64Array;

  constructor(
    readonly masses: Float64Array,
    private readonly startOf: (region: number, sample: number) => number,
  ) {
    this.gains = new Float64Array(masses.length);
  }

  /** By region, the share of its mass that has yet to move. Undefined if a walk does not come home. */
  lags(walks: Walks): Float64Array | undefined {
    const { masses, gains } = this;
    const lags = new Float64Array(masses.length);
    const regions = [...masses.keys()].filter((region) => masses[region] > 0);
    const enough = walks.jumps + JUMPS_FOR_SAMPLES;
    for (const region of regions.sort((a, b) => Math.abs(gains[b]) - Math.abs(gains[a]))) {
      const samples = walks.jumps < enough ? SAMPLES : 1;
      for (let sample = 0; sample < samples; sample++) {
        const walk = walks.from(this.startOf(region, sample), samples > 1);
        if (!walk) return undefined;
        const time = (walk.time * walk.jumps) / (walk.jumps + LONG_WALK);
        lags[region] += (time * Math.abs(gains[region])) / (samples * masses[region]);
      }
    }
    return lags;
  }
}

/** Draws states in proportion to their weights, in one pass: a draw changes when the sum so far passes its random mark. */
class Draws {
  readonly states = new Uint32Array(SAMPLES);
  private readonly marks = new Float64Array(SAMPLES);
  private nextMark = 0;
  private sum = 0;

  constructor(private readonly random: Pick<Walks, "uniform">) {}

  offer(state: number, weight: number): void {
    this.sum += weight;
    if (this.sum >= this.nextMark) this.take(state);
  }

  private take(state: number): void {
    for (let draw = 0; draw < SAMPLES; draw++) {
      if (this.sum < this.marks[draw]) continue;
      this.states[draw] = state;
      this.marks[draw] = this.sum / this.random.uniform() + Number.MIN_VALUE;
    }
    this.nextMark = Math.min(...this.marks);
  }
}

/** Writes by how much each element of x has yet to move. Returns false instead if the chain has a trap that holds a walk. */
export function estimateLag(
  chain: Chain,
  x: Vector,
  { labels, peaks, masses, heaviest }: Basins,
  lag: Vector,
): boolean {
  const flowAt = (state: number): number => x[state] * chain.exitRates.at(state);
  const top = flowAt(peaks[heaviest]);
  const walks = new Walks(chain.tiles.matrix, (state) => {
    const flow = flowAt(state);
    return labels[state] === heaviest && flow >= HOME_SHARE * top ? Number.POSITIVE_INFINITY : flow;
  });
  const draws = Array.from({ length: BANDS }, () => new Draws(walks));
  const basins = new Regions(masses, (basin) => peaks[basin]);
  const bands = new Regions(new Float64Array(BANDS), (band, sample) => draws[band].states[sample]);
  chain.multiply("left", x, lag);
  const { pageStarts } = chain.tiles.matrix;
  for (let page = 0; page + 1 < pageStarts.length; page++) {
    const exitRates = chain.exitRates.page(page);
    for (let at = 0, state = pageStarts[page]; at < exitRates.length; at++, state++) {
      const band = bandOf((x[state] * exitRates[at]) / top);
      const gain = lag[state];
      lag[state] = band;
      basins.gains[labels[state]] += gain;
      bands.masses[band] += x[state];
      bands.gains[band] += gain;
      draws[band].offer(state, Math.abs(gain));
    }
  }
  const byBasin = basins.lags(walks);
  const byBand = byBasin && bands.lags(walks);
  if (!byBand) return false;
  for (let state = 0; state < x.length; state++) {
    lag[state] = x[state] * Math.max(byBasin[labels[state]], byBand[lag[state] | 0]);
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
