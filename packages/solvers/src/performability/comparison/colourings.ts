import { fits } from "../model/numbers.js";

/** Numbers the colourings of paths: how often a path has visited each class of states with one reward rate. Number 0 has no visits. */
export class Colourings {
  /** The visited classes, ascending, each as often as it was visited. */
  private readonly visits: number[][] = [[]];
  private readonly numbers = new Map<string, number>();
  private readonly successors = new Map<number, number>();

  constructor(private readonly rewardRates: Float64Array) {}

  after(colouring: number, visited: number): number {
    const key = colouring * this.rewardRates.length + visited;
    let number = this.successors.get(key);
    if (number === undefined) {
      const before = this.visits[colouring];
      const visits = before.toSpliced(before.findLastIndex((other) => other <= visited) + 1, 0, visited);
      const name = visits.join();
      number = this.numbers.get(name) ?? this.visits.push(visits) - 1;
      this.numbers.set(name, number);
      this.successors.set(key, number);
    }
    return number;
  }

  /**
   * P(Y(time) <= bound), given the colouring and the sum of the impulses, by the recursion of Diniz, de Souza e Silva
   * and Gail. It strikes out a visit above bound / time or one below, until one side has none left.
   */
  probability(colouring: number, time: number, sum: number, bound: number): number {
    const earnings = this.visits[colouring].map((visited) => this.rewardRates[visited] * time);
    const firstAbove = earnings.findLastIndex((earned) => fits(earned, sum, bound)) + 1;
    // By the number of visits below that are left. With none above, the bound is kept.
    const row = new Float64Array(firstAbove + 1).fill(1);
    for (let above = firstAbove; above < earnings.length; above++) {
      const excess = earnings[above] + sum - bound;
      row[0] = 0;
      for (let below = 0; below < firstAbove; below++) {
        const room = Math.max(0, bound - sum - earnings[below]);
        row[below + 1] = (excess * row[below] + room * row[below + 1]) / (excess + room);
      }
    }
    return row[firstAbove];
  }
}
