// Importance splitting: Villén-Altamirano and Villén-Altamirano, "RESTART: a method for accelerating rare event
// simulations", with factors that need not be whole numbers.
//
// Where the factor is G, a trial has the weight 1 / G. One that rises from G to H starts (H - G) / G others on average,
// each with a floor that is uniform between G and H. A trial ends when the factor falls to its floor. So G times as
// many trials are expected in a state as there would be runs, whatever the levels and the factors are.
import type { Experiment, Runner, Technique } from "./experiment.js";
import type { Process } from "./process.js";
import { Trial } from "./trial.js";

/** A state from which trials are still to start. */
interface Split {
  readonly state: Float64Array;
  from: number;
  to: number;
  left: number;
}

export function splittingRunner(
  process: Process,
  experiment: Experiment,
  { level, factors, countsRises }: Technique & { name: "splitting" },
): Runner {
  const { random, compiled } = process;
  const { state, watched } = compiled;
  const trial = new Trial(process, experiment);
  // A stack whose entries are used again: making a typed array takes as long as thirty events.
  const splits: Split[] = [];
  let depth = 0;

  function split(from: number, to: number): void {
    const left = Math.floor((to - from) / from + random.uniform());
    if (left === 0) return;
    splits[depth] ??= { state: state.slice(), from, to, left };
    const entry = splits[depth++];
    entry.state.set(state);
    entry.from = from;
    entry.to = to;
    entry.left = left;
  }

  function follow(floor: number, values: Float64Array): void {
    for (let now = watched[level]; factors[now] > floor && !trial.isCutOff; ) {
      const before = now;
      values[0] += trial.advance() / factors[before];
      now = watched[level];
      if (countsRises) for (let passed = before + 1; passed <= now; passed++) values[1 + passed] += 1 / factors[before];
      const gain = trial.lastGain();
      if (!Number.isNaN(gain)) {
        values[0] += gain / factors[before];
        return;
      }
      if (factors[now] > factors[before]) split(factors[before], factors[now]);
    }
  }

  return (values) => {
    trial.beginRun();
    const gain = trial.lastGain();
    if (!Number.isNaN(gain)) {
      values[0] = gain;
      return;
    }
    split(1, factors[watched[level]]);
    follow(0, values);
    while (depth > 0 && !trial.isCutOff) {
      const last = splits[depth - 1];
      if (--last.left === 0) depth--;
      state.set(last.state);
      follow(last.from + (last.to - last.from) * (1 - random.uniform()) * (1 - Number.EPSILON), values);
    }
    depth = 0;
    if (trial.isCutOff) values[0] = Number.NaN;
  };
}
