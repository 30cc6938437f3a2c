// Whole processes with no options and with --no-reduce, side by side with PRISM and with another build of Sojourn where those are given.
import { geometricMean, median } from "./support/bench.mjs";
import { prismArguments, relativeError, sojournArguments, solving } from "./support/cases.mjs";

/** Each figure is the median of this many runs. `REPEATS=1` takes a third of the time. */
const REPEATS = Number(process.env.REPEATS ?? 3);
if (!Number.isInteger(REPEATS) || REPEATS < 1) throw new RangeError("REPEATS must be a whole number from 1.");

/** The first result of each competitor, with its median time and memory. They take turns, so a slow spell hits all. */
function inTurns(competitors) {
  const entries = Object.entries(competitors).filter(([, run]) => run);
  const rounds = Array.from({ length: REPEATS }, () => entries.map(([, run]) => run()));
  const typical = (at, figure) => median(rounds.map((round) => round[at][figure]));
  return Object.fromEntries(
    entries.map(([name], at) => [
      name,
      { ...rounds[0][at], seconds: typical(at, "seconds"), peakMiB: typical(at, "peakMiB") },
    ]),
  );
}

function rowOf(bench, item) {
  const args = sojournArguments(item);
  const { ours, whole, baseline, prism } = inTurns({
    ours: () => bench.sojourn(args),
    whole: item.property && (() => bench.sojourn([...args, "--no-reduce"])),
    baseline: bench.peers.baseline && (() => bench.sojourn(args, 1, bench.peers.baseline)),
    prism: bench.peers.prism && (() => bench.prism(prismArguments(item))),
  });
  const [{ value, error } = {}] = ours.results ?? [];
  return {
    Case: item.name,
    States: Number(ours.model.states),
    Seconds: ours.seconds,
    "Peak, MiB": ours.peakMiB,
    ...(whole && {
      "--no-reduce, s": whole.seconds,
      "Its peak, MiB": whole.peakMiB,
      Kind: error?.kind,
      "Reported error": error?.size / value,
      "True error": relativeError(value, item),
    }),
    ...(baseline && { "Baseline, s": baseline.seconds, "Ours / baseline": ours.seconds / baseline.seconds }),
    ...(prism && {
      "PRISM, s": prism.seconds,
      "PRISM / ours": prism.seconds / ours.seconds,
      ...(whole && { "PRISM / --no-reduce": prism.seconds / whole.seconds }),
      "PRISM's peak, MiB": prism.peakMiB,
      ...(item.property && { "PRISM's error": relativeError(prism.value, item) }),
    }),
  };
}

export function compare(bench, title, cases) {
  const rows = cases.map((item) => rowOf(bench, item));
  const ratios = Object.keys(rows[0]).filter((column) => column.includes(" / "));
  const means = Object.fromEntries(ratios.map((column) => [column, geometricMean(rows.map((row) => row[column]))]));
  bench.table(title, ratios.length > 0 ? [...rows, { Case: "Geometric mean", ...means }] : rows);
}

export default function solvingAndBuilding(bench) {
  compare(bench, "Solving; errors are relative", solving(bench.suite));
  compare(bench, "Building", bench.suite.building);
}
