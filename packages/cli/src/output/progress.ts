// One line on a terminal that says how far long work has come.
import { roundedOutwards } from "@sojourn/checker";
import type { Progress } from "@sojourn/solvers";
import { formatDuration } from "./numbers.js";

/** Shorter work shows nothing, so that it does not flicker. */
const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
/** Below this share the time left would be a wild guess. */
const LEAST_FRACTION = 0.02;
const BAR_CELLS = 20;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export class ProgressLine implements Disposable {
  private readonly started = Date.now();
  private readonly timer: NodeJS.Timeout | undefined;
  private finished = 0;
  private latest: Progress = { phase: "starting" };
  private phaseStart = { time: this.started, error: undefined as number | undefined };
  private visible = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly jobs: number,
    private readonly epsilon: number,
  ) {
    if (terminal.isTTY && process.env.TERM !== "dumb") this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);
  }

  update(progress: Progress): void {
    const restarted = progress.phase !== this.latest.phase || (progress.fraction ?? 1) < (this.latest.fraction ?? 0);
    if (restarted) this.phaseStart = { time: Date.now(), error: undefined };
    if (Number.isFinite(progress.error)) this.phaseStart.error ??= progress.error;
    this.latest = progress;
  }

  finishJob(): void {
    this.finished++;
  }

  /** Makes room for a message. The line comes back by itself. */
  clear(): void {
    if (this.visible) this.terminal.write(CLEAR_LINE);
    this.visible = false;
  }

  [Symbol.dispose](): void {
    clearInterval(this.timer);
    this.clear();
  }

  /** An iteration cannot tell its share, but its error falls geometrically from the first one to epsilon. */
  private phaseFraction(): number {
    const { fraction, error } = this.latest;
    const first = this.phaseStart.error;
    return fraction ?? (error && first ? Math.log(first / error) / Math.log(first / this.epsilon) : 0);
  }

  private draw(): void {
    const now = Date.now();
    if (now - this.started < QUIET_MILLISECONDS) return;
    const sweep = this.jobs > 1;
    const fraction = Math.min(1, Math.max(0, (sweep ? this.finished / this.jobs : this.phaseFraction()) || 0));
    const spent = (now - (sweep ? this.started : this.phaseStart.time)) / 1000;
    const { phase, error, interval } = this.latest;
    const parts = [
      "█".repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, "░"),
      sweep && `${this.finished}/${this.jobs}`,
      phase,
      interval
        ? `in [${roundedOutwards(interval).join(", ")}]`
        : error !== undefined && Number.isFinite(error) && `error ${error.toExponential(0)}`,
      fraction >= LEAST_FRACTION
        ? `${formatDuration(Math.ceil((spent * (1 - fraction)) / fraction) || 1)} left`
        : `${formatDuration(Math.ceil((now - this.started) / 1000))} so far`,
    ];
    const line = parts.filter(Boolean).join("  ");
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || Infinity) - 1));
    this.visible = true;
  }
}
