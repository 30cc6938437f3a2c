// Small semi-Markov models as lists of branches, and a simulation that shares no code with the solvers.
import fc from "fast-check";
import { analyse } from "./ask.js";

export type Branch = readonly [source: number, target: number, weight: number, delay: string];

export function smpOf(branches: readonly Branch[], more = "") {
  const size = Math.max(...branches.map(([source, target]) => Math.max(source, target)));
  const commands = branches.map(
    ([from, to, weight, delay]) => `[] s=${from} -> ${weight} : (s'=${to}) after ${delay};`,
  );
  return `smp\nmodule m\ns : [0..${size}];\n${commands.join("\n")}\nendmodule\n${more}`;
}

/** The rows of a passage question, with a way to look one up by measure and by time or level. */
export function passage(model, question, settings = {}) {
  const analysis = typeof model === "string" ? analyse(model) : model;
  const rows = [...analysis.answer({ kind: "passage", ...question }, settings)];
  const row = (measure, at?) => rows.find((row) => row.measure === measure && (row.time ?? row.level) === at);
  return { rows, row, all: (measure) => rows.filter((row) => row.measure === measure) };
}

/** A multiplicative congruential generator. It gives neither 0 nor 1. */
function generator(seed) {
  const modulus = 2 ** 31 - 1;
  return () => {
    seed = (seed * 48_271) % modulus;
    return seed / modulus;
  };
}

const normal = (random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

const samplers = {
  immediate: () => 0,
  "det(0.5)": () => 0.5,
  "det(1.25)": () => 1.25,
  "exp(2)": (random) => -Math.log(random()) / 2,
  "erlang(3, 4)": (random) => -Math.log(random() * random() * random()) / 4,
  "gamma(0.5, 1)": (random) => normal(random) ** 2 / 2,
  "uniform(0.25, 1)": (random) => 0.25 + 0.75 * random(),
  "weibull(0.7, 1)": (random) => (-Math.log(random())) ** (1 / 0.7),
  "weibull(3, 1)": (random) => (-Math.log(random())) ** (1 / 3),
  "lognormal(-0.5, 0.8)": (random) => Math.exp(-0.5 + 0.8 * normal(random)),
};

/** States 0 to 4. A ring of timed steps runs through the first four; the last is a deadlock. */
export const randomBranches = fc
  .tuple(
    fc.array(fc.constantFrom(...Object.keys(samplers).slice(1)), { minLength: 4, maxLength: 4 }),
    fc.array(fc.tuple(fc.nat(3), fc.nat(4), fc.integer({ min: 1, max: 4 }), fc.constantFrom(...Object.keys(samplers)))),
  )
  .map(([ring, others]): Branch[] => [...ring.map((delay, at): Branch => [at, (at + 1) % 4, 1, delay]), ...others]);

/** Times from state 0 to `target`; infinite for those that are not there by `horizon`. */
export function simulate(branches: readonly Branch[], target, horizon, runs) {
  const random = generator(1);
  const rows = [0, 1, 2, 3, 4].map((state) => branches.filter(([source]) => source === state));
  return Array.from({ length: runs }, () => {
    for (let state = 0, time = 0; time <= horizon && rows[state].length > 0; ) {
      let pick = random() * rows[state].reduce((sum, [, , weight]) => sum + weight, 0);
      const [, next, , delay] = rows[state].find(([, , weight]) => {
        pick -= weight;
        return pick <= 0;
      });
      time += samplers[delay](random);
      if (next === target) return time;
      state = next;
    }
    return Infinity;
  });
}
