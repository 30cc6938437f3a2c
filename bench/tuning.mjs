// What each heuristic gains: one question with it, and again with the tuned value that switches it off.
import { model } from "./support/cases.mjs";
import { loadEngine } from "./support/engine.mjs";

/** A run without the heuristic is stopped at this many times the run with it. */
const MOST_RATIO = 5;

const check = (file, constants, text) =>
  model(file, constants, { asked: text, question: { kind: "check", properties: [{ name: "property", text }] } });
const bandwidth = (size) =>
  model("multiprocessor.sm", `M=${size}`, {
    asked: "P(Y(10) <= 10)",
    question: { kind: "performability", reward: "bandwidth", times: [10], bounds: [10] },
  });
const QUANTILES = model("line.sm", "B=40", {
  asked: "quantiles of a passage",
  question: { kind: "passage", to: "waiting=B", times: [100], quantiles: [0.5, 0.9, 0.99] },
});
const VOTING = model("voting.smp", "CC=30,MM=12,NN=3", {
  asked: "a passage at five times",
  question: { kind: "passage", to: '"all_voted"', times: [35, 40, 45, 50, 60] },
});

// biome-ignore format: a heuristic reads best on a line
const HEURISTICS = [
  ["Anderson acceleration", "linear.acceleration.cached.depth", 1, check("network.sm", "N=22", 'R{"time"}=? [ F q5=11 ]')],
  ["A start around the initial state", "linear.background", 1e10, check("line.sm", "B=300", "R=? [ S ]")],
  ["Elimination of narrow chains first", "linear.elimination.narrow", 0, check("../../examples/queue.sm", "K=30000,arrival=9.99", 'R{"jobs"}=? [ S ]')],
  ["Regeneration", "linear.regeneration.afterSweeps", Infinity, check("plant.sm", "M=14", "R=? [ F down3>=13 ]")],
  ["Time stepping beside uniformization", "transient.auto.leastSteps", Infinity, check("plant.sm", "M=12", "R=? [ I=500 ]")],
  ["A grace period for Chebyshev steps", "transient.auto.graceProducts", 0, check("plant.sm", "M=12", "R=? [ I=500 ]")],
  ["Quantiles in passes", "laplace.quantile.mostPasses", 0, QUANTILES],
  ["One line for several times", "laplace.earliestShare", 1, VOTING],
  ["Truncation by reward", "performability.tightBound", 0, bandwidth(100)],
];

class TooSlow extends Error {}

/** Runs a measurement with one value of the table replaced. */
function withTuning(tuning, path, value, measure) {
  const names = path.split(".");
  const last = names.pop();
  const section = names.reduce((table, name) => table[name], tuning);
  if (!Object.hasOwn(section, last)) throw new Error(`There is no tuned value ${path}.`);
  const tuned = section[last];
  section[last] = value;
  try {
    return measure();
  } finally {
    section[last] = tuned;
  }
}

export default async function tuning(bench) {
  const engine = await loadEngine(bench);
  function secondsOf(item, most = Infinity) {
    return engine.withWorkspace(1, (workspace) => {
      let start;
      const elapsed = () => (performance.now() - start) / 1000;
      const onProgress = () => {
        if (elapsed() > most) throw new TooSlow();
      };
      const analysis = new engine.Analysis(engine.modelOf(item), { workspace, onProgress });
      analysis.summary();
      start = performance.now();
      try {
        return [...analysis.answer(item.question, { reduce: false })].some((row) => row.failure)
          ? Number.NaN
          : elapsed();
      } catch (error) {
        if (error instanceof TooSlow) return Infinity;
        throw error;
      }
    });
  }
  const rows = HEURISTICS.map(([name, path, off, item]) => {
    const seconds = Math.min(secondsOf(item), secondsOf(item));
    const ratio = withTuning(engine.tuning, path, off, () => secondsOf(item, MOST_RATIO * seconds)) / seconds;
    return {
      Heuristic: name,
      "Off with": `${path} = ${off}`,
      Case: `${item.name}, ${item.asked}`,
      "With, s": seconds,
      "Without / with": Number.isNaN(ratio) ? "refused" : ratio > MOST_RATIO ? `over ${MOST_RATIO}` : ratio,
    };
  });
  bench.table("Heuristics, on one thread and without building the model", rows);
}
