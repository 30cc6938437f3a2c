// The three variants of the passage-time iteration, and the memory that a large passage takes.
const VARIANTS = ["dense", "sparse", "truncated"];
const COMPARED = [
  ["voting.smp", "CC=60,MM=25,NN=4", '"all_voted"', "70,80,90,100,120"],
  ["webserver.smp", "RR=45,WW=22,SS=4,BB=8", '"round_end"', "45,52,60,70,85"],
];
const LARGE = ["voting.smp", "CC=175,MM=45,NN=5", '"all_voted"', "230,250,265,280,310"];

function measure(bench, [file, constants, target, times], method) {
  const run = bench.sojourn([
    "passage",
    file,
    "-c",
    constants,
    "--to",
    target,
    "--time",
    times,
    "--method",
    method,
    "--no-reduce",
  ]);
  const curve = run.results.filter(({ measure }) => measure === "cdf");
  return {
    curve,
    row: {
      Model: `${file} ${constants}`,
      States: Number(run.model.states),
      Method: method,
      Points: curve[0].stats.points,
      Multiplications: curve[0].stats.multiplications,
      "Curve, s": curve[0].seconds,
      "Process, s": run.seconds,
      "Peak, MiB": run.peakMiB,
      Error: Math.max(...curve.map(({ error }) => error.size)),
    },
  };
}

export default function passage(bench) {
  const rows = COMPARED.flatMap((question) => {
    const runs = VARIANTS.map((method) => measure(bench, question, method));
    const [dense] = runs;
    return runs.map(({ curve, row }) => ({
      ...row,
      "Distance to dense": Math.max(...curve.map(({ value }, at) => Math.abs(value - dense.curve[at].value))),
      "Multiplications, %": (100 * row.Multiplications) / dense.row.Multiplications,
      "Process, %": (100 * row["Process, s"]) / dense.row["Process, s"],
    }));
  });
  bench.table("Passage times: five points of a distribution function, by variant", rows);
  bench.table("Passage times: a large model", [measure(bench, LARGE, "auto").row]);
}
