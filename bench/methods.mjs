// The default for steady state against each named method, to the same error.
import { spawnSync } from "node:child_process";
import { sojournArguments } from "./support/cases.mjs";

const NAMED = ["power", "jacobi", "jor", "gs", "sor", "gmres", "mls"];
/** A named method is stopped when it has taken this many times as long as the default. */
const TIME_FACTOR = 2;

export default function methods(bench) {
  const rows = bench.suite.steady.map((item) => {
    const { seconds } = bench.sojourn(sojournArguments(item));
    const ratios = NAMED.map((method) => {
      const args = [bench.command, ...sojournArguments(item), "--method", method];
      const start = performance.now();
      const { status, error } = spawnSync(process.execPath, args, {
        cwd: bench.models,
        timeout: Math.ceil(1000 * TIME_FACTOR * seconds),
        killSignal: "SIGKILL",
      });
      return [
        method,
        error ? `over ${TIME_FACTOR}` : status === 0 ? (performance.now() - start) / 1000 / seconds : "refuses",
      ];
    });
    return { Case: item.name, "auto, s": seconds, ...Object.fromEntries(ratios) };
  });
  bench.table("Time of the named methods, as a multiple of auto's", rows);
}
