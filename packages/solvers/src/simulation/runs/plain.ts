// Ordinary runs, each of which serves any number of measures.
import type { Experiment, Runner } from "./experiment.js";
import { endOf, isTimed, type Measure, needsFirstEvent, type PathMeasure, valueOn } from "./measures.js";
import type { Process } from "./process.js";
import { nextLook, Traps } from "./traps.js";

/** A time at which a reward is read, and added to a measure with a weight. */
interface Stop {
  readonly time: number;
  readonly position: number;
  readonly source: Float64Array;
  readonly reward: number;
  readonly weight: number;
  readonly within: number | undefined;
}

interface Path {
  readonly position: number;
  readonly measure: PathMeasure;
  readonly from: number;
  readonly end: number;
  readonly traps: Traps;
}

function stopsOf({ compiled }: Process, measure: Measure, position: number): Stop[] {
  if (!isTimed(measure)) return [];
  const source = measure.kind === "instant" ? compiled.earnings : compiled.earned;
  const weight = ("weight" in measure && measure.weight) || 1;
  const last = {
    time: measure.to,
    position,
    source,
    reward: measure.reward,
    weight,
    within: (measure as Measure).within,
  };
  return "from" in measure && measure.from > 0 ? [{ ...last, time: measure.from, weight: -weight }, last] : [last];
}

export function plainRunner(
  process: Process,
  { measures, mostEvents }: Experiment,
  cuts: readonly number[] = [],
): Runner {
  const { watched } = process.compiled;
  const stops = measures.flatMap((one, at) => stopsOf(process, one, at)).sort((a, b) => a.time - b.time);
  const paths = measures.flatMap((measure, position): Path[] => {
    if (isTimed(measure)) return [];
    const from = measure.kind === "until" ? measure.from : 0;
    return [{ position, measure, from, end: endOf(measure), traps: new Traps(process, measure) }];
  });
  const firstPause = measures.some(needsFirstEvent)
    ? 1
    : paths.some(({ end }) => end === Infinity)
      ? nextLook(0)
      : mostEvents;
  const shaped = [...measures.entries()].filter(([, one]) => (one.atMost ?? one.centre ?? one.minus) !== undefined);
  const open = [...paths];

  function run(values: Float64Array): void {
    let [count, next, quiet, pause] = [paths.length, 0, -1, firstPause];
    for (let at = 0; at < count; at++) open[at] = paths[at];
    for (;;) {
      for (; next < stops.length && stops[next].time <= quiet; next++) {
        const { position, source, reward, weight, within } = stops[next];
        values[position] += within !== undefined && watched[within] === 0 ? Infinity : weight * source[reward];
      }
      const isPaused = process.events >= pause;
      let [until, latest] = [next < stops.length ? stops[next].time : Infinity, -1];
      for (let at = count - 1; at >= 0; at--) {
        const { position, measure, from, end, traps } = open[at];
        let value = valueOn(process, measure, quiet);
        if (Number.isNaN(value) && isPaused && end === Infinity && traps.holdRun())
          value = valueOn(process, measure, Infinity);
        values[position] = value;
        if (!Number.isNaN(value)) open[at] = open[--count];
        else {
          latest = Math.max(latest, end);
          if (from > process.time) until = Math.min(until, from);
        }
      }
      if (next === stops.length) until = Math.min(until, latest);
      if (until < 0 || process.events >= mostEvents) break;
      if (isPaused) pause = Math.min(nextLook(process.events), mostEvents);
      quiet = process.advance(until, pause) ? until : -1;
    }
    for (; next < stops.length; next++) values[stops[next].position] = Number.NaN;
  }

  return (values) => {
    run(values);
    for (const [position, { atMost, centre, minus }] of shaped) {
      const value = values[position];
      if (minus !== undefined) values[position] -= values[minus];
      else if (centre !== undefined) values[position] = (value - centre) ** 2;
      else if (atMost !== undefined) values[position] = isAtMost(value, atMost);
    }
    for (let at = 0; at < cuts.length; at++) values[1 + at] = isAtMost(values[0], cuts[at]);
  };
}

const isAtMost = (value: number, bound: number): number => (value <= bound ? 1 : value > bound ? 0 : Number.NaN);
