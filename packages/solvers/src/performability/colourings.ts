import { fits } from "./numbers.js";

/** Numbers the colourings of paths: how often a path has visited each level of reward. Number 0 has no visits. */
export class Colourings {
  /** The ranks of the visited levels, ascending, each as often as it was visited. */
  private readonly visits: number[][] = [[]];
  private readonly numbers = new Map<string, number>();
  private readonly successors = new Map<number, number>();

  constructor(private readonly levels: Float64Array) {}

  after(colouring: number, rank: number): number {
    const key = colouring * this.levels.length + rank;
    let number = this.successors.get(key);
    if (number === undefined) {
      const before = this.visits[colouring];
      const visits = before.toSpliced(before.findLastIndex((other) => other <= rank) + 1, 0, rank);
      const name = visits.join();
      number = this.numbers.get(name) ?? this.visits.push(visits) - 1;
      this.numbers.set(name, number);
      this.successors.set(key, number);
    }
    return number;
  }

  /**
   * P(Y(time) <= bound), given the colouring and the total of the impulses, by the recursion of Diniz, de Souza e Silva
   * and Gail. It strikes out a visit above the bound's pace or one below, until one side has none left.
   */
  probability(colouring: number, time: number, total: number, bound: number): number {
    const earnings = this.visits[colouring].map((rank) => this.levels[rank] * time);
    const firstAbove = earnings.findLastIndex((earned) => fits(earned, total, bound)) + 1;
    // By the number of visits below that are left. With none above, the bound is kept.
    const row = new Float64Array(firstAbove + 1).fill(1);
    for (let above = firstAbove; above < earnings.length; above++) {
      const excess = earnings[above] + total - bound;
      row[0] = 0;
      for (let below = 0; below < firstAbove; below++) {
        const room = Math.max(0, bound - total - earnings[below]);
        row[below + 1] = (excess * row[below] + room * row[below + 1]) / (excess + room);
      }
    }
    return row[firstAbove];
  }
}
