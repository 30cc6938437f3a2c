// The comparison of Cloth and Haverkort: accuracy against time on four states, and time against size on the multiprocessor.

const FOUR_STATE = ["fourstate.sm", "--reward", "gain", "--time", "0.2", "--bound", "5"];
const absolute = (epsilon) => ["--absolute", "--epsilon", epsilon];
/** The settings of the paper's tables 4.1 to 4.4, and then each method left to itself. */
const SETTINGS = [
  ...["1e-2", "1e-4", "1e-8", "1e-16"].map((epsilon) => ["sericola", ...absolute(epsilon)]),
  ...[1, 2, 3, 4, 5, 6, 7].map((digits) => ["paths", "--path-weight", `1e-${digits}`]),
  ...["1e-2", "1e-3", "1e-4"].map((step) => ["discretisation", "--step", step]),
  ...["1e-1", "1e-2", "1e-3"].map((step) => ["markovian", "--step", step]),
  ...["1e-2", "1e-3", "1e-4"].map((step) => ["picard", "--step", step]),
  ...["sericola", "paths", "discretisation", "markovian", "picard", "laplace"].map((method) => [method]),
];

const SIZES = [4, 5, 6, 7, 8, 10, 12, 32, 64, 128, 240];
/** The paper's settings for table 4.6, each with the largest M at which it is run. */
const SCALING = [
  [["sericola"], 12],
  [["discretisation", "--step", "0.02"], 12],
  [["markovian", "--step", "1"], 240],
  [["laplace"], 32],
];

const multiprocessor = (size) => ["multiprocessor.sm", "-c", `M=${size}`, "--time", "10"];
const question = (size) => [...multiprocessor(size), "--reward", "bandwidth", "--bound", "10"];

export default function performability(bench) {
  const cdf = (args) =>
    bench.sojourn(["performability", ...args, "--no-reduce"]).results?.find(({ measure }) => measure === "cdf");

  const exact = cdf([...FOUR_STATE, "--method", "sericola", ...absolute("1e-18")]).value;
  const accuracy = SETTINGS.map((setting) => {
    const row = cdf([...FOUR_STATE, "--method", ...setting]);
    return {
      "--method": setting.join(" "),
      Value: row.value.toFixed(10),
      "True error": Math.abs(row.value - exact),
      "Reported error": row.error.size,
      Seconds: row.seconds,
    };
  });
  bench.table("Four states, P(Y(0.2) <= 5)", accuracy);

  const scaling = SIZES.map((size) => {
    const auto = cdf(question(size));
    const named = SCALING.filter(([, largest]) => size <= largest).flatMap(([setting]) => {
      const row = cdf([...question(size), "--method", ...setting]);
      return [
        [`${setting[0]}, s`, row?.seconds],
        [`${setting[0]}, off by`, Math.abs(row?.value - auto.value)],
      ];
    });
    const columns = { M: size, Value: auto.value.toFixed(9), Error: auto.error.size, "auto, s": auto.seconds };
    return { ...columns, ...Object.fromEntries(named) };
  });
  bench.table("Multiprocessor, P(Y(10) <= 10)", scaling);

  const largest = SIZES.at(-1);
  const runs = [
    ["performability", ...question(largest)],
    ["transient", ...multiprocessor(largest), "--method", "su"],
  ].map((args) => bench.sojourn([...args, "--no-reduce"], 2));
  const solving = ({ results }) => results.reduce((sum, { seconds }) => sum + seconds, 0);
  const compare = (what, [ours, transient]) => ({
    Timed: what,
    "performability, s": ours,
    "transient, s": transient,
    Ratio: ours / transient,
  });
  bench.table(`M=${largest}, with mean and variance, against one transient analysis`, [
    compare(
      "whole process",
      runs.map(({ seconds }) => seconds),
    ),
    compare("solving", runs.map(solving)),
  ]);
}
