// Importance sampling by balanced failure biasing (Shahabuddin, "Importance sampling for the simulation of highly
// reliable Markovian systems"), one excursion at a time, so that no likelihood ratio grows with the time bound.
//
// A failure is a transition to a higher level, and its excursion lasts until the level is as low as before. A trial
// follows the model's own law, and counts only what it gains at the lowest level that it has had. What it would gain in
// excursions from there is the sum, over all failures that it could have had, of their likelihood times the gain of
// the excursion. One of these failures is drawn, however unlikely, and its excursion is the next trial.
import type { Experiment, Levels, Runner } from "./experiment.js";
import type { Process } from "./process.js";
import { Trial } from "./trial.js";

/** The first trial, which may be long, starts an excursion for every so many states. Fewer: more time in excursions. */
const STATES_PER_EXCURSION = 8;

/** Draws one of the failures that it is offered: as often all alike as in proportion to their likelihoods. */
class Draw {
  readonly state: Float64Array;
  floor = 0;
  private isBalanced = false;
  private count = 0;
  private sum = 0;
  private likelihood = 0;

  constructor(private readonly process: Process) {
    this.state = process.compiled.state.slice();
  }

  /** The process has just had the failure. */
  offer(likelihood: number, floor: number): void {
    const { random, compiled } = this.process;
    if (this.count++ === 0) this.isBalanced = random.uniform() < 1 / 2;
    this.sum += likelihood;
    if (random.uniform() * (this.isBalanced ? this.count : this.sum / likelihood) >= 1) return;
    this.state.set(compiled.state);
    this.floor = floor;
    this.likelihood = likelihood;
  }

  /** The likelihood ratio of the failure that was drawn, or 0 if there was none. The next offer begins a new draw. */
  close(): number {
    const { count, sum, likelihood } = this;
    this.count = this.sum = 0;
    return count === 0 ? 0 : (2 * likelihood) / (1 / count + likelihood / sum);
  }
}

export function biasingRunner(process: Process, experiment: Experiment, { level, top }: Levels): Runner {
  const { state, watched, rates } = process.compiled;
  const trial = new Trial(process, experiment);
  const [first, later] = [new Draw(process), new Draw(process)];
  const [source, suspended] = [state.slice(), state.slice()];

  function offerFailures(draw: Draw, lowest: number): void {
    let total = 0;
    for (let transition = 0; transition < rates.length; transition++) total += rates[transition];
    source.set(state);
    for (let transition = 0; transition < rates.length; transition++) {
      if (rates[transition] === 0) continue;
      const likelihood = process.force(transition, total, trial.end);
      if (likelihood > 0 && watched[level] > lowest) draw.offer(likelihood, lowest);
      state.set(source);
    }
  }

  /** The gain of one trial, which ends when the level is down to `floor`. */
  function follow(floor: number, draw: Draw): number {
    let [gain, last, lowest, offered, offers] = [0, trial.lastGain(), watched[level], -1, 0];
    if (!Number.isNaN(last)) return last;
    while (Number.isNaN(last) && lowest > floor && !trial.isCutOff) {
      const isLowest = watched[level] === lowest;
      if (isLowest && lowest < top && offered < process.events) {
        offered = process.events;
        offerFailures(draw, lowest);
        if (draw === first && ++offers % STATES_PER_EXCURSION === 0) gain += excursions();
      }
      const earned = trial.advance(isLowest ? process.events + 1 : Infinity);
      last = trial.lastGain();
      if (isLowest) gain += earned + (watched[level] <= lowest ? last || 0 : 0);
      lowest = Math.min(lowest, watched[level]);
    }
    return gain;
  }

  /** The weighted gain of the excursion that the first trial has drawn, and of those within it. */
  function excursions(): number {
    let gain = 0;
    suspended.set(state);
    for (let draw = first, weight = draw.close(); weight > 0; draw = later, weight *= draw.close()) {
      state.set(draw.state);
      gain += weight * follow(draw.floor, later);
    }
    state.set(suspended);
    return gain;
  }

  return (values) => {
    trial.beginRun();
    const gain = follow(-1, first) + excursions();
    values[0] = trial.isCutOff ? Number.NaN : gain;
  };
}
