// Much input and much output: a matrix without structure, a file beyond the memory limit, and many time points.
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { randomIntegers } from "./support/bench.mjs";

const LINES_PER_WRITE = 100_000;

function writeLines(file, lines) {
  const descriptor = openSync(file, "w");
  const pending = [];
  const flush = () => writeSync(descriptor, pending.splice(0).join(""));
  for (const line of lines) if (pending.push(`${line}\n`) === LINES_PER_WRITE) flush();
  flush();
  closeSync(descriptor);
  return file;
}

/** Each state leads to the next, and to `degree - 1` others at random. Gives [source, targets, rates] for each. */
function* randomRows(states, degree) {
  const next = randomIntegers(1);
  for (let source = 0; source < states; source++) {
    const chosen = new Set([source, (source + 1) % states]);
    while (chosen.size <= degree) chosen.add(next() % states);
    const targets = [...chosen].slice(1).sort((a, b) => a - b);
    yield [source, targets, targets.map(() => 1 + (next() % 9000))];
  }
}

function* matrixMarket(states, degree) {
  yield "%%MatrixMarket matrix coordinate real general";
  yield `${states} ${states} ${states * (degree + 1)}`;
  for (const [source, targets, rates] of randomRows(states, degree)) {
    for (const [at, target] of targets.entries()) yield `${source + 1} ${target + 1} ${rates[at] / 1000}`;
    yield `${source + 1} ${source + 1} ${-rates.reduce((sum, rate) => sum + rate) / 1000}`;
  }
}

function* transitions(states, degree) {
  yield `${states} ${states * degree}`;
  for (const [source, targets, rates] of randomRows(states, degree)) {
    for (const [at, target] of targets.entries()) yield `${source} ${target} ${rates[at] / 1000}`;
  }
}

export default function volume(bench) {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  const row = (name, run) => ({
    Case: name,
    Outcome: run.status === 0 ? "answered" : "refused",
    Seconds: run.seconds,
    "Peak, MiB": run.peakMiB,
  });
  try {
    const property = "S=? [ x<100000 ]";
    const matrix = writeLines(join(folder, "random.mtx"), matrixMarket(200_000, 5));
    const long = writeLines(join(folder, "long.tra"), transitions(4_000_000, 5));
    const mebibytes = Math.round(statSync(long).size / 2 ** 20);
    const rows = [
      row(
        "Steady state of a random .mtx: 200,000 states, a million rates",
        bench.sojourn(["check", matrix, "-p", property], 2),
      ),
      row(
        `${mebibytes} MiB of .tra under --max-memory 300M`,
        bench.sojourn(["check", long, "-p", property, "--max-memory", "300M"]),
      ),
      row("30,000 times on four states", bench.sojourn(["transient", "fourstate.sm", "--time", "0.001:0.001:30"], 2)),
    ];
    if (bench.peers.prism) {
      const same = writeLines(join(folder, "random.tra"), transitions(200_000, 5));
      const run = bench.prism(["-importtrans", same, "-ctmc", "-explicit", "-javamaxmem", "4g", "-pf", property]);
      rows.splice(1, 0, row("The same by PRISM's explicit engine", run));
    }
    bench.table("Volume, whole processes", rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
