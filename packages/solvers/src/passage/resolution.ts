// Where a distribution has detail that a short Fourier series would miss without showing it.
import { FIRST_EULER_POINTS } from "../laplace/index.js";
import { Agenda, after, countUpTo, isBefore } from "./agenda.js";
import type { Law } from "./delays.js";
import type { Transform } from "./transform.js";

/** A term within this share of a sum is either part of its value or shows in its error. */
const SEEN_SHARE = 0.7;
/** The factor between the numbers of points that are tried. */
const GROWTH = 1.5;
/** A ripple is gone when the spread of the times has damped it by e^-FADED. */
const FADED = 16;
/** Past this many, kinks are too close together to tell apart. */
const MOST_KINKS = 10_000;

/**
 * A loop of delays with little variance makes a ripple in the distribution. Its terms in the series stand alone, after
 * others that have long been negligible, so a sum can settle before it comes to them. This is the latest term at which a
 * loop of one law could begin to show: it lasts at least one delay and at most one for each state, and fades with time.
 */
function lastRipple({ mean, variance }: Law, states: number, horizon: number, time: number): number {
  if (mean === 0) return 0;
  const lasting = (horizon / Math.PI) * Math.sqrt((2 * FADED * mean) / (variance * time));
  const fitting = ((horizon / time) * (FADED / Math.PI ** 2) * states * mean ** 2) / variance;
  return Math.min((2 * horizon) / mean, lasting, fitting);
}

/** The fewest points whose sum includes any ripple that is left at `time`. It gives up when it exceeds `most`. */
export function pointsForRipples(
  transform: Transform,
  { horizon, time, tolerance, most }: { horizon: number; time: number; tolerance: number; most: number },
): number {
  const { laws, size } = transform.matrix;
  const enough = laws.reduce((last, law) => Math.max(last, lastRipple(law, size, horizon, time)), 0) / SEEN_SHARE;
  let count = FIRST_EULER_POINTS;
  const frequency = () => (Math.PI * SEEN_SHARE * count) / horizon;
  while (count < enough && count <= most && transform.keepsDetail(frequency(), time, tolerance)) {
    count = Math.ceil(Math.min(GROWTH * count, enough));
  }
  return count;
}

/** The times at which the distribution can have a kink: the sums of the ends of the delays' supports, whatever the states. */
export class Kinks {
  private readonly breaks: number[];
  private readonly agenda = new Agenda(() => undefined);
  private readonly found: { readonly at: number }[] = [];

  constructor(laws: readonly Law[]) {
    const ends = new Set(laws.flatMap(({ least, most }) => [least, most]));
    this.breaks = [...ends].filter((end) => end > 0 && Number.isFinite(end));
    this.agenda.at(0);
  }

  /** Whether there is one at `time` or within `distance` after it, and none within that distance before. */
  isJustBefore(time: number, distance: number): boolean {
    const { agenda, found } = this;
    while (agenda.isDue(time + distance)) {
      if (found.length + agenda.items.length > MOST_KINKS) return false;
      const [{ at }] = agenda.items.splice(0, 1);
      found.push({ at });
      for (const length of this.breaks) agenda.at(after(at, length));
    }
    const next = found[countUpTo(found, time - distance)];
    return next !== undefined && !isBefore(next.at, time) && next.at <= time + distance;
  }
}
