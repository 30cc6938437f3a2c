// The techniques for rare events follow many trials for each run: copies of it, which go on by themselves.
import type { Experiment } from "./experiment.js";
import { endOf, isTimed, type Measure, needsFirstEvent, valueOn } from "./measures.js";
import type { Process } from "./process.js";
import { nextLook, Traps } from "./traps.js";

/** Measures whichever trial the process holds. All that it needs to know of a trial is in the state. */
export class Trial {
  /** The time by which every trial is over. */
  readonly end: number;
  private readonly measure: Measure;
  private readonly from: number;
  private readonly traps: Traps | undefined;
  private readonly mostEvents: number;
  private quiet = -1;
  private lastWork = 0;

  constructor(
    private readonly process: Process,
    { measures: [measure], mostEvents }: Experiment,
  ) {
    this.measure = measure;
    this.mostEvents = mostEvents;
    this.end = endOf(measure);
    this.from = "from" in measure ? measure.from : 0;
    this.traps = !isTimed(measure) && this.end === Infinity ? new Traps(process, measure) : undefined;
  }

  /** Whether the trials of the present run have had all the events that it may take. */
  get isCutOff(): boolean {
    return this.process.work >= this.lastWork;
  }

  beginRun(): void {
    this.lastWork = this.process.work + this.mostEvents;
  }

  /** Goes on as `Process.advance` does, and returns what the measure gains on the way. */
  advance(lastEvent = Infinity): number {
    const { process, measure, traps } = this;
    const { earned } = process.compiled;
    const until = process.time < this.from ? this.from : this.end;
    const isEarning = measure.kind === "earned" && process.time >= this.from;
    const before = isEarning ? earned[measure.reward] : 0;
    const look = traps ? nextLook(process.events) : Infinity;
    const pause = process.events === 0 && needsFirstEvent(measure) ? 1 : look;
    this.quiet = process.advance(until, Math.min(lastEvent, pause)) ? until : -1;
    if (process.events === look && traps?.holdRun()) this.quiet = Infinity;
    return isEarning ? (measure.weight ?? 1) * (earned[measure.reward] - before) : 0;
  }

  /** What it gains by ending here, or NaN if it goes on. */
  lastGain(): number {
    const { process, measure, quiet } = this;
    this.quiet = -1;
    if (!isTimed(measure)) return valueOn(process, measure, quiet);
    if (quiet < measure.to) return Number.NaN;
    return measure.kind === "instant" ? process.compiled.earnings[measure.reward] : 0;
  }
}
