// The two ends of the scale: the largest models within a memory limit, and the start-up of the smallest.
import { quickest } from "./support/bench.mjs";
import { MEMORY, relativeError, sojournArguments } from "./support/cases.mjs";

export default function scale(bench) {
  const rows = MEMORY.map((item) => {
    const { model, results, seconds, peakMiB } = bench.sojourn([...sojournArguments(item), "--max-memory", item.limit]);
    const error = relativeError(results[0].value, item);
    return {
      Case: item.name,
      States: Number(model.states),
      Limit: item.limit,
      "Peak, MiB": peakMiB,
      Seconds: seconds,
      Error: error,
    };
  });
  const count = bench.sojourn(["info", "public/kanban.prism", "-c", "t=50"]);
  const counted = { Case: "kanban t=50, counted", States: BigInt(count.model.states).toLocaleString("en-US") };
  bench.table("Large models", [...rows, { ...counted, "Peak, MiB": count.peakMiB, Seconds: count.seconds }]);

  const empty = quickest(20, () => bench.process(process.execPath, ["-e", ""]));
  const small = bench.sojourn(["check", "small/queue.sm", "-c", "K=9,lambda=1,mu=2", "-p", "S=? [ n=0 ]"], 20);
  bench.table("Start-up, best of 20", [
    {
      "Empty Node, ms": 1000 * empty.seconds,
      "Ten states, ms": 1000 * small.seconds,
      "Difference, ms": 1000 * (small.seconds - empty.seconds),
    },
  ]);
}
