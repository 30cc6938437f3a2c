import { Interruption } from "@sojourn/bdd";
import type { Explanation, Monitor, Progress } from "@sojourn/solvers";

/** The monitor of one question. It keeps the time limit, and the narrowest interval that is proved for the present row. */
export class Supervisor implements Monitor {
  interval: Progress["interval"];
  private deadline = Infinity;

  constructor(
    private readonly listener: Monitor,
    private readonly seconds = Infinity,
    /** Whether each row has the time limit to itself. */
    private readonly isForEachRow = false,
  ) {
    this.startClock();
  }

  // These two are fields, as they are handed on by themselves.
  readonly progress = (progress: Progress): void => {
    const { interval: [low, high] = [-Infinity, Infinity] } = this;
    if (progress.interval) this.interval = [Math.max(low, progress.interval[0]), Math.min(high, progress.interval[1])];
    this.listener.progress(this.interval ? { ...progress, interval: this.interval } : progress);
    if (this.deadline === Infinity || performance.now() < this.deadline) return;
    if (this.isForEachRow) this.startClock();
    throw new Interruption(`The time limit of ${this.seconds} s was reached.`, "time-limit");
  };

  readonly explain = (explanation: Explanation): void => this.listener.explain(explanation);

  nextRow(): void {
    this.interval = undefined;
    if (this.isForEachRow) this.startClock();
  }

  private startClock(): void {
    this.deadline = performance.now() + 1000 * this.seconds;
  }
}
