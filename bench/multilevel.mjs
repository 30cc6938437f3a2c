// The comparison of Schuster and Siegle's tables 1 to 3, with their stopping rule; `auto` stops on its error instead.
const fms = (n) => [`fms n=${n}`, "public/fms.prism", `n=${n}`, "productivity"];
const tandem = (c) => [`tandem c=${c}`, "public/tandem.prism", `c=${c}`, "customers"];

/** Each model with the steps on the full chain that the paper gives for JOR and for its multilevel cycles. */
const CASES = [
  [fms(5), 996, 224],
  [fms(6), 1189, 248],
  [fms(7), 1385, 272],
  [tandem(200), 3670, 1360],
  [tandem(400), 7389, 2712],
  [tandem(600), 11130, 5560],
  [tandem(800), 14880, 6736],
  [["MSMQ", "papers/msmq.sm", "K=5,NS=2,serve=1,walk=10", "len5"], 663, 408],
];

export default function multilevel(bench) {
  const rows = CASES.flatMap(([[name, file, constants, reward], jorSteps, multilevelSteps]) => {
    const question = ["check", file, "-c", constants, "-p", `R{"${reward}"}=? [ S ]`];
    const paperSteps = { jor: jorSteps, ml: multilevelSteps, mls: multilevelSteps };
    const runs = ["jor", "ml", "mls", "auto"].map((method) => {
      const stop = method === "auto" ? "error" : "iterates";
      return { method, ...bench.sojourn([...question, "--method", method, "--stop", stop]) };
    });
    return runs.map(({ method, seconds, results }) => {
      const { levels, cycles, iterations, residual, memory } = results[0].stats ?? {};
      return {
        Model: name,
        Method: levels ? `${method}(${levels})` : method,
        Cycles: cycles,
        Steps: iterations,
        "Paper's steps": paperSteps[method],
        Residual: residual,
        "Solver, MiB": memory / 2 ** 20,
        "Process, s": seconds,
        "jor / this": runs[0].seconds / seconds,
      };
    });
  });
  bench.table("The multilevel paper's comparison", rows);
}
