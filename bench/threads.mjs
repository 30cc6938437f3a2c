// What a second thread brings, and what too many threads or a busy machine cost.
import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { median } from "./support/bench.mjs";
import { sojournArguments, solving } from "./support/cases.mjs";

/** Measures while every core runs a busy loop. A loop ends by itself, should this process die first. */
function whileBusy(measure) {
  const loop = "for (const end = Date.now() + 120000; Date.now() < end; );";
  const loops = Array.from({ length: availableParallelism() }, () => spawn(process.execPath, ["-e", loop]));
  try {
    return measure();
  } finally {
    for (const child of loops) child.kill();
  }
}

/** A run that takes less is repeated, taking turns with the other number of threads. */
const REPEAT_BELOW_SECONDS = 10;
const ROUNDS = 5;

export default function threads(bench) {
  const rows = solving(bench.suite).map((item) => {
    const run = (count, ...flags) => bench.sojourn([...sojournArguments(item), "--threads", String(count), ...flags]);
    const plain = (count) => run(count, "--method", "su").seconds;
    const pairs = [[run(1), run(2)]];
    while (pairs.length < ROUNDS && pairs[0][0].seconds < REPEAT_BELOW_SECONDS) pairs.push([run(1), run(2)]);
    const typical = (read) => median(pairs.map(([one, two]) => read(one, two)));
    return {
      Case: item.name,
      "1 thread, s": typical((one) => one.seconds),
      "2 threads, s": typical((_, two) => two.seconds),
      Ratio: typical((one, two) => one.seconds / two.seconds),
      "Solve alone": typical((one, two) => one.results[0].seconds / two.results[0].seconds),
      "Ratio of su": item.kind === "transient" ? plain(1) / plain(2) : undefined,
      "16 asked for, s": run(16).seconds,
      "2 on a busy machine, s": whileBusy(() => run(2).seconds),
    };
  });
  bench.table("Threads, whole processes", rows);
}
