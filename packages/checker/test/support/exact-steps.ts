// A chain in steps, followed path by path in exact fractions: forwards, where the product goes backwards.
import { one, Rational, sum, zero } from "../../../solvers/test/support/rational.js";

export const whole = (number) => new Rational(BigInt(number));

export class ExactSteps {
  /** For each state its moves `{ to, chance, earned }`, and its own reward. A state without a move stays. */
  constructor(moves, rewards) {
    this.moves = moves.map((own, state) => (own.length > 0 ? own : [{ to: state, chance: one, earned: 0 }]));
    this.rewards = rewards;
  }

  /** The law of the state and of what has been earned, one step later. */
  step(law) {
    const next = new Map();
    for (const { state, earned, mass } of law) {
      for (const move of this.moves[state]) {
        const outcome = { state: move.to, earned: earned + this.rewards[state] + move.earned };
        const key = `${outcome.state} ${outcome.earned}`;
        next.set(key, { ...outcome, mass: mass.times(move.chance).plus(next.get(key)?.mass ?? zero) });
      }
    }
    return [...next.values()];
  }

  after(start, steps) {
    return steps === 0 ? [{ state: start, earned: 0, mass: one }] : this.step(this.after(start, steps - 1));
  }

  /** By step up to `to`, the chance that the until is met just then. */
  arrivals(start, hold, goal, from, to, limit = Infinity) {
    const chances = [];
    for (let steps = 0, law = this.after(start, 0); steps <= to; steps++) {
      const arrives = ({ state, earned }) => steps >= from && goal[state] && earned <= limit;
      chances.push(massOf(law.filter(arrives)));
      law = this.step(law.filter((one) => !arrives(one) && hold[one.state]));
    }
    return chances;
  }
}

export const massOf = (law) => sum(law.map(({ mass }) => mass));
export const meanOf = (law, valueIn) => sum(law.map((one) => one.mass.times(whole(valueIn(one)))));
