// The largest models, within a memory limit.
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
}
