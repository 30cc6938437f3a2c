// The largest models, within a memory limit.
import { relativeError, sojournArguments } from "./support/cases.mjs";

export default function scale(bench) {
  const rows = bench.suite.memory.map((item) => {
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
  const count = bench.sojourn(sojournArguments(bench.suite.counted));
  const counted = {
    Case: `${bench.suite.counted.name}, counted`,
    States: BigInt(count.model.states).toLocaleString("en-US"),
  };
  bench.table("Large models", [...rows, { ...counted, "Peak, MiB": count.peakMiB, Seconds: count.seconds }]);
}
