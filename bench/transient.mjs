// The comparisons of Diener and Sanders (adaptive uniformization) and of Pulungan and Hermanns (matrix exponentials),
// and how close `auto` comes to the best method. Times are of the solve alone, on a state space that is already built.
import { quickest } from "./support/bench.mjs";
import { model } from "./support/cases.mjs";
import { loadEngine } from "./support/engine.mjs";

// The first has slow repairs, so that its fastest states are likely. The others have the parameters of the paper.
const REPAIRMAN = [
  { constants: { K: 20, r: 10, mu: 8, nu: 10 }, epsilon: 1e-8, times: [0.1, 0.3, 1, 2, 4, 8] },
  { constants: { K: 20, r: 10, mu: 800, nu: 1000 }, epsilon: 1e-4, times: [0.01, 0.03, 0.1, 0.3, 0.6, 1, 2, 4, 8] },
  { constants: { K: 50, r: 10, mu: 800, nu: 1000 }, epsilon: 1e-10, times: [0.1, 0.3, 0.6, 1, 2, 4] },
  { constants: { K: 250, r: 100, mu: 80, nu: 100 }, epsilon: 1e-8, times: [0.1, 0.3, 0.5, 1, 2] },
];
const ADAPTIVE_METHODS = ["su", "lu", "ace", "modified-ace"];

const STIFF_TIMES = [1, 10, 100, 1000, 10_000];
const STIFF_ACCURACY = { epsilon: 1e-8, absolute: true };
const STIFF_METHODS = ["su", "pade", "expm", "krylov", "chebyshev", "resolvent"];

/** A solve that takes less is repeated. On a stiff model, a method that took longer than the second stops there. */
const REPEAT_BELOW_SECONDS = 0.3;
const GIVE_UP_SECONDS = 2;
/** `auto` should be within this factor of the best method, or within this many seconds. */
const CLOSE_FACTOR = 1.5;
const CLOSE_SECONDS = 0.05;

export default async function transient(bench) {
  const engine = await loadEngine(bench);
  const workspace = new engine.Workspace();
  workspace.pool.start();

  /** A function that solves `P=? [ F=time states ]` on one model. */
  function solverOf({ states, ...item }, longestSeconds = Number.POSITIVE_INFINITY) {
    const analysis = new engine.Analysis(engine.modelOf(item), { workspace });
    const slow = new Set();
    const solve = (time, settings) => {
      if (slow.has(settings.method)) return undefined;
      const properties = [{ name: "property", text: `P=? [ F=${time} ${states} ]` }];
      const run = () => [...analysis.answer({ kind: "check", properties }, { ...settings, reduce: false })][0];
      const first = run();
      if (first.failure) return undefined;
      if (first.seconds > longestSeconds && !["auto", "expm"].includes(settings.method)) slow.add(settings.method);
      return first.seconds < REPEAT_BELOW_SECONDS && !settings.instrument ? quickest(3, run) : first;
    };
    return { solve, size: Number(analysis.summary().states) };
  }

  const verdicts = [];
  function againstBest(automatic, others) {
    const best = Math.min(...others.filter((row) => row && !row.warnings).map(({ seconds }) => seconds));
    verdicts.push(automatic.seconds <= Math.max(CLOSE_FACTOR * best, best + CLOSE_SECONDS));
    const ratio = automatic.seconds / best;
    return {
      "auto, ms": milliseconds(automatic),
      Chose: automatic.method,
      "auto / best": ratio,
      Close: verdicts.at(-1) ? "yes" : "NO",
    };
  }

  for (const { constants, epsilon, times } of REPAIRMAN) {
    const given = Object.entries({ ...constants, rho: 1, c: 0.5 }).map((pair) => pair.join("="));
    const { solve, size } = solverOf(model("emr.sm", given.join(), { states: '"repair"' }));
    const accuracy = { epsilon, absolute: true };
    const points = times.map((time) => {
      const counted = ADAPTIVE_METHODS.map((method) => solve(time, { ...accuracy, method, instrument: true }));
      const timed = ADAPTIVE_METHODS.map((method, at) => counted[at] && solve(time, { ...accuracy, method }));
      return { time, counted, timed, automatic: solve(time, { ...accuracy, method: "auto" }) };
    });
    const title = `Machine repairman, K=${constants.K}, r=${constants.r}, nu=${constants.nu} (${size} states), absolute error ${epsilon}`;
    bench.table(`${title}: operations. An empty cell is a refusal`, points.map(operationsOf));
    bench.table(
      `${title}: time`,
      points.map(({ time, timed, automatic }) => ({
        t: time,
        ...columns(ADAPTIVE_METHODS, "ms", timed, milliseconds),
        ...againstBest(automatic, timed),
      })),
    );
    const byOperations = crossover(points, ({ counted }) => counted.map((row) => row?.stats.operations.total));
    const byTime = crossover(points, ({ timed }) => timed.map(milliseconds));
    console.log(`\nsu overtakes lu in operations ${byOperations}, and in time ${byTime}.`);
  }

  const stiff = bench.suite.stiff.flatMap((item) => {
    const { solve, size } = solverOf(item, GIVE_UP_SECONDS);
    return STIFF_TIMES.map((time) => {
      const rows = STIFF_METHODS.map((method) => solve(time, { ...STIFF_ACCURACY, method }));
      const automatic = solve(time, { ...STIFF_ACCURACY, method: "auto" });
      return { head: { Model: item.name, States: size, t: time }, rows, automatic };
    });
  });
  bench.table(
    `Uniformization against the matrix exponential, absolute error ${STIFF_ACCURACY.epsilon}: time`,
    stiff.map(({ head, rows, automatic }) => ({
      ...head,
      qt: rows[0] && rows[0].stats.rate * head.t,
      ...columns(STIFF_METHODS, "ms", rows, milliseconds),
      ...againstBest(automatic, rows),
    })),
  );
  bench.table(
    "The same: distance from expm, which subtracts nothing",
    stiff.map(({ head, rows, automatic }) => {
      const reference = rows[STIFF_METHODS.indexOf("expm")]?.value;
      const distance = (row) => row && Math.abs(row.value - reference);
      const { "expm, error": _, ...errors } = columns(
        [...STIFF_METHODS, "auto"],
        "error",
        [...rows, automatic],
        distance,
      );
      return { ...head, ...errors };
    }),
  );
  const close = verdicts.filter(Boolean).length;
  console.log(
    `\nauto is within ${CLOSE_FACTOR} times or ${1000 * CLOSE_SECONDS} ms of the best at ${close} of ${verdicts.length} points.`,
  );
  workspace[Symbol.dispose]();
}

function milliseconds(row) {
  return row && 1000 * row.seconds;
}

function columns(methods, unit, rows, read) {
  return Object.fromEntries(methods.map((method, at) => [`${method}, ${unit}`, read(rows[at])]));
}

function operationsOf({ time, counted }) {
  const [su, lu] = counted;
  return {
    t: time,
    ...columns(["su", "lu"], "steps", counted, (row) => row?.stats.iterations),
    ...columns(ADAPTIVE_METHODS, "operations", counted, (row) => row?.stats.operations.total),
    "su / lu": su?.stats.operations.total / lu?.stats.operations.total,
    ...columns(ADAPTIVE_METHODS, "rounding", counted, (row) => row?.stats.roundingError),
  };
}

/** `costs` gives those of su and of lu first. */
function crossover(points, costs) {
  const last = points.findLastIndex((point) => !(costs(point)[0] < costs(point)[1]));
  if (last === points.length - 1) return `not by t=${points[last].time}`;
  return last < 0 ? "from the start" : `between t=${points[last].time} and t=${points[last + 1].time}`;
}
