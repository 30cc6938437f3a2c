// The textbook's algorithms for the untimed operators, on a small matrix of exact rates. Sets are arrays of Booleans.
import { one, solveExactly, sum, zero } from "../../../solvers/test/support/rational.js";

export class ExactChain {
  /** A state without a transition gets a loop. */
  constructor(rates) {
    this.rates = rates.map((row, i) => (sum(row).sign === 0 ? row.with(i, one) : row));
    this.states = rates.map((_, i) => i);
    this.all = rates.map(() => true);
  }

  /** The states that reach `goal` through `hold`. */
  reaching(hold, goal) {
    let found = goal;
    for (const _ of this.states) found = found.map((is, i) => is || (hold[i] && this.someNext(i, found)));
    return found;
  }

  /** The states with a path that never leaves `hold`. */
  staying(hold) {
    let kept = hold;
    for (const _ of this.states) kept = kept.map((is, i) => is && this.someNext(i, kept));
    return kept;
  }

  someNext(i, set) {
    return this.rates[i].some((rate, j) => rate.sign > 0 && set[j]);
  }

  /** Q x + gain = 0 in the open states, and x = fixed in the others. */
  solve(open, gain, fixed) {
    const equation = (i) => {
      if (!open[i]) return [...this.states.map((j) => (i === j ? one : zero)), fixed(i)];
      return [...this.rates[i].map((rate, j) => (i === j ? sum(this.rates[i]) : zero).minus(rate)), gain(i)];
    };
    return solveExactly(this.states.map(equation));
  }

  next(goal) {
    return this.rates.map((row) => sum(row.filter((_, j) => goal[j])).over(sum(row)));
  }

  until(hold, goal) {
    const open = this.reaching(hold, goal).map((is, i) => is && !goal[i]);
    return this.solve(
      open,
      () => zero,
      (i) => (goal[i] ? one : zero),
    );
  }

  /** For each state, its closed class, or undefined if it is in none. */
  get classes() {
    const reaches = this.states.map((j) =>
      this.reaching(
        this.all,
        this.states.map((i) => i === j),
      ),
    );
    const ahead = (i) => this.states.filter((j) => reaches[j][i]);
    return this.states.map((i) => (ahead(i).every((j) => reaches[i][j]) ? ahead(i) : undefined));
  }

  longRun(weights) {
    const { classes, rates } = this;
    const mean = (members) => {
      const balance = (j) => [...members.map((i) => rates[i][j].minus(i === j ? sum(rates[j]) : zero)), zero];
      const shares = solveExactly([[...members.map(() => one), one], ...members.slice(1).map(balance)]);
      return sum(shares.map((share, at) => share.times(weights[members[at]])));
    };
    return this.solve(
      classes.map((members) => !members),
      () => zero,
      (i) => mean(classes[i]),
    );
  }

  rewardUntil(rewards, goal) {
    const sure = this.until(this.all, goal).map((chance) => chance.minus(one).sign === 0);
    const values = this.solve(
      sure.map((is, i) => is && !goal[i]),
      (i) => rewards[i],
      () => zero,
    );
    return values.map((value, i) => (sure[i] ? value : Infinity));
  }

  totalReward(rewards) {
    const { classes } = this;
    const endless = this.reaching(
      this.all,
      classes.map((members, i) => Boolean(members) && rewards[i].sign > 0),
    );
    const values = this.solve(
      endless.map((is, i) => !is && !classes[i]),
      (i) => rewards[i],
      () => zero,
    );
    return values.map((value, i) => (endless[i] ? Infinity : value));
  }
}
