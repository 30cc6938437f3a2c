/** The summary of a measure's values on some runs. An undecided run counts as 0, and an infinite one only as an extreme. */
export class Tally {
  static readonly SIZE = 6;
  count = 0;
  mean = 0;
  /** The sum of the squared distances from the mean. */
  squares = 0;
  least = Infinity;
  most = -Infinity;
  undecided = 0;

  static read(numbers: ArrayLike<number>, at: number): Tally {
    const [count, mean, squares, least, most, undecided] = Array.from(
      { length: Tally.SIZE },
      (_, k) => numbers[at + k],
    );
    return Object.assign(new Tally(), { count, mean, squares, least, most, undecided });
  }

  get numbers(): number[] {
    return [this.count, this.mean, this.squares, this.least, this.most, this.undecided];
  }

  get variance(): number {
    return this.squares / this.count;
  }

  /** How many runs of the same value, among others of 0, would tell as much. */
  get hits(): number {
    return this.mean === 0 ? 0 : this.count / (1 + this.variance / this.mean ** 2);
  }

  /** By Welford's method. */
  add(value: number): void {
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
    if (Number.isNaN(value)) this.undecided++;
    const counted = Number.isFinite(value) ? value : 0;
    const distance = counted - this.mean;
    this.mean += distance / ++this.count;
    this.squares += distance * (counted - this.mean);
  }

  merge(other: Tally): void {
    const [distance, share] = [other.mean - this.mean, other.count / (this.count + other.count)];
    this.squares += other.squares + distance ** 2 * this.count * share;
    this.mean += distance * share;
    this.count += other.count;
    this.least = Math.min(this.least, other.least);
    this.most = Math.max(this.most, other.most);
    this.undecided += other.undecided;
  }
}
