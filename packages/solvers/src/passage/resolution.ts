// Where a distribution has detail that a short Fourier series would miss without showing it.
import { tuning } from "../core/index.js";
import {
  estimatedSum,
  invertFromLeft,
  isSettled,
  type Line,
  leftReach,
  type Summation,
  widened,
} from "../laplace/index.js";
import type { DelayDistribution } from "./delays/distributions.js";
import { after, countUpTo, EventList, isBefore } from "./event-list.js";
import type { PassageTransform } from "./transform/transform.js";

/** A term within this share of a sum is either part of its value or shows in its error. */
const SEEN_SHARE = 0.7;
/** The factor between the numbers of points that are tried. */
const GROWTH = 1.5;
/** An oscillation is gone when the spread of the times has damped it by e^-FADED. */
const FADED = 16;
/** Past this many, kinks are too close together to tell apart. */
const MOST_KINKS = 10_000;
/** Where the density is infinite after a kink, the centred sum can be this many of its own errors off. */
const KINK_MARGIN = 20;

/**
 * A loop of delays with little variance makes an oscillation in the distribution. Its terms in the series stand alone, after
 * others that have long been negligible, so a sum can settle before it comes to them. This is the latest term at which a
 * loop of one distribution could begin to show: it lasts at least one delay and at most one for each state, and fades with time.
 */
function lastOscillation({ mean, variance }: DelayDistribution, states: number, horizon: number, time: number): number {
  if (mean === 0) return 0;
  const lasting = (horizon / Math.PI) * Math.sqrt((2 * FADED * mean) / (variance * time));
  const fitting = ((horizon / time) * (FADED / Math.PI ** 2) * states * mean ** 2) / variance;
  return Math.min((2 * horizon) / mean, lasting, fitting);
}

/** The fewest points whose sum includes any oscillation that is left at `time`. It gives up when it exceeds `most`. */
function pointsForOscillations(
  transform: PassageTransform,
  { horizon, time, tolerance, most }: { horizon: number; time: number; tolerance: number; most: number },
): number {
  const { distributions, size } = transform.kernel;
  const enough =
    distributions.reduce(
      (last, distribution) => Math.max(last, lastOscillation(distribution, size, horizon, time)),
      0,
    ) / SEEN_SHARE;
  let count: number = tuning.laplace.firstPoints;
  const frequency = () => (Math.PI * SEEN_SHARE * count) / horizon;
  while (count < enough && count <= most && transform.keepsDetail(frequency(), time, tolerance)) {
    count = Math.ceil(Math.min(GROWTH * count, enough));
  }
  return count;
}

/** The times at which the distribution can have a kink: the sums of the ends of the delays' supports, whatever the states. */
class Kinks {
  private readonly breaks: number[];
  private readonly events = new EventList(() => undefined);
  private readonly found: { readonly at: number }[] = [];

  constructor(distributions: readonly DelayDistribution[]) {
    const ends = new Set(distributions.flatMap(({ least, most }) => [least, most]));
    this.breaks = [...ends].filter((end) => end > 0 && Number.isFinite(end));
    this.events.at(0);
  }

  /** Whether there is one at `time` or within `distance` after it, and none within that distance before. */
  isJustBefore(time: number, distance: number): boolean {
    const { events, found } = this;
    while (events.isDue(time + distance)) {
      if (found.length + events.items.length > MOST_KINKS) return false;
      const [{ at }] = events.items.splice(0, 1);
      found.push({ at });
      for (const length of this.breaks) events.at(after(at, length));
    }
    const next = found[countUpTo(found, time - distance)];
    return next !== undefined && !isBefore(next.at, time) && next.at <= time + distance;
  }
}

export function summationOf(transform: PassageTransform): (line: Line) => Summation {
  const kinks = new Kinks(transform.kernel.distributions);
  return (line) => {
    const { horizon, earliest: time, epsilon: tolerance } = line;
    const leastPoints = pointsForOscillations(transform, { horizon, time, tolerance, most: tuning.laplace.mostPoints });
    const sum: Summation["sum"] = (samples) => {
      const centredAt = estimatedSum(line, samples);
      let leftAt: typeof centredAt | undefined;
      return (x) => {
        const centred = centredAt(x);
        if (samples.length < leastPoints) {
          // An oscillation beyond the last term can at most take the density from 0 to several times its mean.
          const height = Math.abs(centred.density.value);
          return {
            cdf: widened(centred.cdf, (height * horizon) / samples.length),
            density: widened(centred.density, height),
          };
        }
        if (
          isSettled(centred, tolerance, line.densityEpsilon) ||
          !kinks.isJustBefore(x, leftReach(line, samples.length))
        )
          return centred;
        leftAt ??= estimatedSum(line, samples, invertFromLeft);
        const left = leftAt(x);
        if (Math.abs(left.cdf.value - centred.cdf.value) > left.cdf.error + KINK_MARGIN * centred.cdf.error)
          return centred;
        // Where the density jumps, the centred sum settles on the midpoint.
        return { cdf: left.cdf.error < centred.cdf.error ? left.cdf : centred.cdf, density: left.density };
      };
    };
    return { leastPoints, sum };
  };
}
