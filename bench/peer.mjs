// Whole processes side by side: Sojourn with no options, and PRISM with its best ones.
import { geometricMean } from "./support/bench.mjs";
import { BUILDING, prismArguments, relativeError, SOLVING, sojournArguments } from "./support/cases.mjs";

function compare(bench, title, cases) {
  const rows = cases.map((item) => {
    const ours = bench.sojourn(sojournArguments(item));
    const theirs = bench.prism(prismArguments(item));
    const errors = item.property && {
      Error: relativeError(ours.results[0].value, item),
      "PRISM's error": relativeError(theirs?.value, item),
    };
    return {
      Case: item.name,
      States: Number(ours.model.states),
      "Sojourn, s": ours.seconds,
      "PRISM, s": theirs?.seconds,
      Ratio: theirs?.seconds / ours.seconds,
      "Peak, MiB": ours.peakMiB,
      "PRISM's, MiB": theirs?.peakMiB,
      ...errors,
    };
  });
  bench.table(title, [...rows, { Case: "Geometric mean", Ratio: geometricMean(rows.map((row) => row.Ratio)) }]);
}

export default function peer(bench) {
  compare(bench, "Solving", SOLVING);
  compare(bench, "Building", BUILDING);
}
