// The smallest model against an empty Node process. They take turns, so that a slow spell of the machine hits both.
import { median } from "./support/bench.mjs";

const ROUNDS = 40;
const QUESTION = ["check", "../../examples/queue.sm", "-c", "K=9,arrival=5", "-p", "S=? [ n=0 ]"];

export default function start(bench) {
  const rounds = Array.from({ length: ROUNDS }, () => [
    bench.process(process.execPath, ["-e", ""]),
    bench.sojourn(QUESTION),
    bench.peers.baseline && bench.sojourn(QUESTION, 1, bench.peers.baseline),
  ]);
  const rowOf = (name, summarise) => {
    const [empty, small, baseline] = [0, 1, 2].map((at) => summarise(rounds.map((round) => 1000 * round[at]?.seconds)));
    return {
      [`Of ${ROUNDS}`]: name,
      "Empty Node, ms": empty,
      "Ten states, ms": small,
      "Difference, ms": small - empty,
      ...(bench.peers.baseline && { "Baseline, ms": baseline, "Ours / baseline": small / baseline }),
    };
  };
  bench.table("Start-up", [rowOf("best", (times) => Math.min(...times)), rowOf("median", median)]);
}
