// How far long work has come, and how long it may still take.
import { roundedOutwards } from "@sojourn/checker";
import type { Progress } from "@sojourn/solvers";
import { formatDuration } from "../words/numbers.js";

/** Shorter work shows nothing, so that it does not flicker. */
const QUIET_MILLISECONDS = 500;
/** Below this share the time left would be a wild guess. */
const LEAST_FRACTION = 0.02;

export interface ProgressReading {
  readonly fraction: number;
  readonly words: readonly string[];
}

export class ProgressMeter {
  private readonly started = Date.now();
  private finished = 0;
  private latest: Progress = { phase: "starting" };
  private phaseStart = { time: this.started, error: undefined as number | undefined };

  constructor(
    private readonly jobs: number,
    private readonly epsilon: number,
  ) {}

  update(progress: Progress): void {
    const restarted = progress.phase !== this.latest.phase || (progress.fraction ?? 1) < (this.latest.fraction ?? 0);
    if (restarted) this.phaseStart = { time: Date.now(), error: undefined };
    if (Number.isFinite(progress.error)) this.phaseStart.error ??= progress.error;
    this.latest = progress;
  }

  finishJob(): void {
    this.finished++;
  }

  read(): ProgressReading | undefined {
    const now = Date.now();
    if (now - this.started < QUIET_MILLISECONDS) return undefined;
    const sweep = this.jobs > 1;
    const fraction = Math.min(1, Math.max(0, (sweep ? this.finished / this.jobs : this.phaseFraction()) || 0));
    const spent = (now - (sweep ? this.started : this.phaseStart.time)) / 1000;
    const { phase, error, interval } = this.latest;
    const words = [
      sweep && `${this.finished}/${this.jobs}`,
      phase,
      interval
        ? `in [${roundedOutwards(interval).join(", ")}]`
        : error !== undefined && Number.isFinite(error) && `error ${error.toExponential(0)}`,
      fraction >= LEAST_FRACTION
        ? `${formatDuration(Math.ceil((spent * (1 - fraction)) / fraction) || 1)} left`
        : `${formatDuration(Math.ceil((now - this.started) / 1000))} so far`,
    ];
    return { fraction, words: words.filter((word) => word !== false) };
  }

  /** An iteration cannot tell its share, but its error falls geometrically from the first one to epsilon. */
  private phaseFraction(): number {
    const { fraction, error } = this.latest;
    const first = this.phaseStart.error;
    return fraction ?? (error && first ? Math.log(first / error) / Math.log(first / this.epsilon) : 0);
  }
}
