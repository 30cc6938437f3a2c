import { Poisson } from "../../core/index.js";

/**
 * The jump probabilities at one time, of a birth process that is uniformized (Diener and Sanders, equations 1.27 and
 * 1.28). The paper weighs every column of the uniformized process with the Poisson weights. Here the process starts
 * from those weights, at a random step, and ends at a fixed one; so an epoch in which every step is a birth is free.
 */
export class Column {
  /** The step of the first value. The values are the probabilities of being in the present epoch after each step. */
  first = -1;
  /** The probability of the paths that were left out as negligible. */
  lost: number;
  private values: Float64Array;
  private length: number;
  /** By count, the sum of so many values. */
  private totals: Float64Array;
  private readonly lastStep: number;
  /** The probability that a step ends the present epoch. */
  private leaving = 1;

  constructor(
    meanSteps: number,
    private readonly negligible: number,
  ) {
    const { weights, last } = new Poisson(meanSteps, negligible);
    this.values = weights.toReversed();
    this.length = weights.length;
    this.totals = new Float64Array(this.length + 1);
    for (let at = 0; at < this.length; at++) this.totals[at + 1] = this.totals[at] + this.values[at];
    this.lastStep = last;
    this.lost = 4 * negligible;
  }

  get storage(): number {
    return 2 * this.values.length;
  }

  /** That the process ends in the present epoch. */
  get probability(): number {
    const at = this.lastStep - this.first;
    return at >= 0 && at < this.length ? this.values[at] : 0;
  }

  /** The mean number of steps that it takes in the present epoch. */
  get steps(): number {
    return this.totals[Math.max(0, Math.min(this.length, this.lastStep - this.first))];
  }

  /** Moves to the next epoch, which a step ends with probability `leaving`. Returns the operations that this took. */
  enter(leaving: number): number {
    const { negligible, leaving: arriving } = this;
    this.leaving = leaving;
    this.first++;
    if (arriving === 1 && leaving === 1) return 0;
    let skipped = 0;
    for (; skipped < this.length && arriving * this.values[skipped] < negligible; skipped++) {
      this.lost += arriving * this.values[skipped];
    }
    this.first += skipped;
    const arrivals = this.length - skipped;
    const room = arrivals > 0 ? this.lastStep + 1 - this.first : 0;
    const staying = 1 - leaving;
    let value = 0;
    let total = 0;
    let at = 0;
    for (; at < room && (at < arrivals || staying * value >= negligible); at++) {
      if (at === this.values.length) this.grow();
      value = staying * value + (at < arrivals ? arriving * this.values[at + skipped] : 0);
      total += value;
      this.values[at] = value;
      this.totals[at + 1] = total;
    }
    if (at < room) this.lost += staying * value;
    this.length = at;
    return 4 * at;
  }

  /** Moves on by some epochs in which every step is a birth, as in all before them. */
  skip(epochs: number): void {
    this.first += epochs;
  }

  private grow(): void {
    const { values, totals } = this;
    this.values = new Float64Array(2 * values.length);
    this.totals = new Float64Array(2 * values.length + 1);
    this.values.set(values);
    this.totals.set(totals);
  }
}
