// What a second thread brings, and what too many threads or a busy machine cost.
import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { SOLVING, sojournArguments } from "./support/cases.mjs";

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

export default function threads(bench) {
  const rows = SOLVING.map((item) => {
    const seconds = (count) => bench.sojourn([...sojournArguments(item), "--threads", String(count)]).seconds;
    const [one, two] = [seconds(1), seconds(2)];
    return {
      Case: item.name,
      "1 thread, s": one,
      "2 threads, s": two,
      Ratio: one / two,
      "16 asked for, s": seconds(16),
      "2 on a busy machine, s": whileBusy(() => seconds(2)),
    };
  });
  bench.table("Threads, whole processes", rows);
}
