// Dependability questions on chains with several time scales, each as it is reduced and whole. The tandem queue is a public
// model, and is run only with PUBLIC.
import { relativeError } from "./support/cases.mjs";

const UNITS = Array.from({ length: 15 }, (_, unit) => `d${unit}`).join("+");
const check = (property) => ["check", "-p", property];
const passage = (target, time) => ["passage", "--to", target, "--time", time];

/** The references are closed forms, or come from the one independent module that matters. */
// biome-ignore format: a case reads best on a line
const CASES = [
  ["yearly-downtime", ["performability", "--reward", "down", "--time", "8760", "--bound", "8.76"], 0.6674559727393505],
  ["rare-passage", passage("q0=29", "1000"), 9.926654150660053e-10],
  ["slow-wear-passage", passage("w=5", "43800"), 0.44497803552889137],
  ["fast-switch", check('R{"n"}=? [ I=100 ]'), 8.373126782808956],
  ["tiny-stiff-years", check(`P=? [ F=43800 ${UNITS}>=2 ]`), 2.7242563484076774e-11],
].map(([name, args, reference]) => ({ name, args: [...args, `stiff/${name}.sm`], reference }));

/** The reference is Storm's, from the logs of the benchmark set. */
function tandemIn({ steady }) {
  const file = steady.map((item) => item.file).find((name) => name.endsWith("tandem.prism"));
  const args = [...check("P=? [ F<=1000 sc=c & sm=c & ph=2 ]"), "-c", "c=255", file];
  return file ? [{ name: "tandem-overflow", args, reference: 1.195569061e-86 }] : [];
}

export default function stiff(bench) {
  const rows = [...CASES, ...tandemIn(bench.suite)].map((item) => {
    const [reduced, whole] = [[], ["--no-reduce"]].map((flags) => {
      const { results = [], ...run } = bench.sojourn([...item.args, ...flags]);
      return { ...run, row: results.find(({ measure }) => measure === "cdf") ?? results[0] };
    });
    return {
      Case: item.name,
      States: Number(whole.model?.states),
      Seconds: reduced.seconds,
      "With --no-reduce": whole.seconds,
      "Its method": whole.row?.method ?? "refused",
      "Greatest relative error": Math.max(...[reduced, whole].map(({ row }) => relativeError(row?.value, item))),
    };
  });
  bench.table("Stiff models: the whole process", rows);
}
