// Open models against copies with hand-picked bounds, and against PRISM's fast adaptive uniformization.
// SLOW=1 adds the model of four species, which takes about a minute.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Each has about the tightest ranges that give the value to a relative 1e-6. */
const CASES = [
  ["open_line", "R=? [ F waiting=12 ]", { waiting: [0, 12] }],
  ["stock_open", "R=? [ F parts>=30 ]", { parts: [0, 31] }],
  ["flicker_gene", "P=? [ F<=10000 product>=45 ]", { product: [0, 45] }],
  ["fast_switch_open", "P=? [ F<=100 ions>=35 ]", { ions: [0, 35] }, "flicker=1e5"],
  ["unbounded_reward", "R=? [ I=60 ]", { g: [0, 190] }],
  ["ponds", "P=? [ F<=3 a+b+c=0 ]", { a: [0, 24], b: [0, 24], c: [0, 24] }, "CAP=400"],
  ["colony_open", "P=? [ F=30 cells<=10700 ]", { cells: [9000, 20_250] }, "start=20000"],
  ["burst_latch", "P=? [ F<=2000 dye>=24 ]", { a: [0, 200], b: [0, 72], dye: [0, 31] }],
  ...(process.env.SLOW
    ? [["burst_chain", "P=? [ F<=200 s>=20 ]", { p: [0, 83], q: [0, 55], r: [0, 83], s: [0, 23] }]]
    : []),
];

/** PRISM is given up after this many seconds. */
const PATIENCE = 120;

/** Updates that leave a range are then dropped by a flag. */
function bounded(text, ranges) {
  const declare = (copy, [name, [low, high]]) =>
    copy.replace(new RegExp(`\\b${name} : (int|\\[.*?\\])`), `${name} : [${low}..${high}]`);
  return Object.entries(ranges).reduce(declare, text);
}

function fau(bench, file, property, constants) {
  const given = constants ? ["-const", constants] : [];
  const args = [file, "-pf", property, ...given, "-explicit", "-transientmethod", "fau", "-timeout", `${PATIENCE}`];
  const run = bench.process(bench.peers.prism, args);
  const value = Number(/^Result: (\S+)/m.exec(run.stdout)?.[1]);
  return Number.isNaN(value) ? undefined : { seconds: run.seconds, value };
}

export default function open(bench) {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  const rows = CASES.map(([name, property, ranges, constants]) => {
    const [file, copy] = [join(bench.models, "open", `${name}.sm`), join(folder, `${name}.sm`)];
    writeFileSync(copy, bounded(readFileSync(file, "utf8"), ranges));
    const args = ["-p", property, ...(constants ? ["-c", constants] : [])];
    const [own, byHand] = [[file], [copy, "--out-of-range", "drop"]].map((model) =>
      bench.sojourn(["check", ...model, ...args]),
    );
    const [{ value, stats }] = own.results;
    const peer = bench.peers.prism && fau(bench, file, property, constants);
    return {
      Model: name,
      States: stats?.solvedStates,
      "Open, s": own.seconds,
      "By hand, s": byHand.seconds,
      "Of twice that plus 1 s, %": (100 * own.seconds) / (2 * byHand.seconds + 1),
      "Relative distance": Math.abs(byHand.results[0].value / value - 1),
      ...(peer && {
        "PRISM fau, s": peer.seconds,
        "Its distance": Math.abs(peer.value / value - 1),
        Speedup: peer.seconds / own.seconds,
      }),
    };
  });
  rmSync(folder, { recursive: true });
  bench.table("Open models", rows);
}
