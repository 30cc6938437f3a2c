// Whole processes with no options, side by side with PRISM and with another build of Sojourn where those are given.
import { geometricMean, median } from "./support/bench.mjs";
import { prismArguments, relativeError, sojournArguments, solving } from "./support/cases.mjs";

/** The two builds take turns this often, unless a run takes longer than `LONG_SECONDS`. */
const ROUNDS = 3;
const LONG_SECONDS = 8;

function againstBaseline(bench, item, first) {
  const run = (command) => bench.sojourn(sojournArguments(item), 1, command).seconds;
  const pairs = [[first.seconds, run(bench.peers.baseline)]];
  while (pairs.length < ROUNDS && first.seconds < LONG_SECONDS)
    pairs.push([run(bench.command), run(bench.peers.baseline)]);
  return {
    "Baseline, s": median(pairs.map(([, theirs]) => theirs)),
    "Ours / baseline": median(pairs.map(([ours, theirs]) => ours / theirs)),
  };
}

function againstPrism(bench, item, ours) {
  const { seconds, peakMiB, value } = bench.prism(prismArguments(item));
  return {
    "PRISM, s": seconds,
    "PRISM / ours": seconds / ours.seconds,
    "PRISM's peak, MiB": peakMiB,
    ...(item.property && { "PRISM's error": relativeError(value, item) }),
  };
}

export function compare(bench, title, cases) {
  const rows = cases.map((item) => {
    const ours = bench.sojourn(sojournArguments(item));
    const [{ value, error } = {}] = ours.results ?? [];
    return {
      Case: item.name,
      States: Number(ours.model.states),
      Seconds: ours.seconds,
      "Peak, MiB": ours.peakMiB,
      ...(item.property && {
        Kind: error?.kind,
        "Reported error": error?.size / value,
        "True error": relativeError(value, item),
      }),
      ...(bench.peers.baseline && againstBaseline(bench, item, ours)),
      ...(bench.peers.prism && againstPrism(bench, item, ours)),
    };
  });
  const ratios = Object.keys(rows[0]).filter((column) => column.includes(" / "));
  const means = Object.fromEntries(ratios.map((column) => [column, geometricMean(rows.map((row) => row[column]))]));
  bench.table(title, ratios.length > 0 ? [...rows, { Case: "Geometric mean", ...means }] : rows);
}

export default function solvingAndBuilding(bench) {
  compare(bench, "Solving; errors are relative", solving(bench.suite));
  compare(bench, "Building", bench.suite.building);
}
