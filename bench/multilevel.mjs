// The comparison of Schuster and Siegle's tables 1 to 3, with their stopping rule; `auto` stops on its error instead.
import { sojournArguments } from "./support/cases.mjs";

export default function multilevel(bench) {
  const rows = bench.suite.aggregated.flatMap((item) => {
    const runs = ["jor", "ml", "mls", "auto"].map((method) => {
      const stop = method === "auto" ? "error" : "iterates";
      return {
        method,
        ...bench.sojourn([...sojournArguments(item), "--method", method, "--stop", stop, "--no-reduce"]),
      };
    });
    return runs.map(({ method, seconds, results }) => {
      const { levels, cycles, iterations, residual, memory } = results[0].stats ?? {};
      return {
        Model: item.name,
        Method: levels ? `${method}(${levels})` : method,
        Cycles: cycles,
        Steps: iterations,
        "Paper's steps": item.steps?.[method],
        Residual: residual,
        "Solver, MiB": memory / 2 ** 20,
        "Process, s": seconds,
        "jor / this": runs[0].seconds / seconds,
      };
    });
  });
  bench.table("The multilevel paper's comparison", rows);
}
