// The smallest model against an empty Node process. They take turns, so that a slow spell of the machine hits both.
import { median } from "./support/bench.mjs";

const ROUNDS = 40;
const QUESTION = ["check", "small/queue.sm", "-c", "K=9,lambda=1,mu=2", "-p", "S=? [ n=0 ]"];

export default function start(bench) {
  const rounds = Array.from({ length: ROUNDS }, () => [
    bench.process(process.execPath, ["-e", ""]),
    bench.sojourn(QUESTION),
  ]);
  const rowOf = (name, summarise) => {
    const [empty, small] = [0, 1].map((at) => summarise(rounds.map((round) => 1000 * round[at].seconds)));
    return {
      [`Of ${ROUNDS}`]: name,
      "Empty Node, ms": empty,
      "Ten states, ms": small,
      "Difference, ms": small - empty,
    };
  };
  bench.table("Start-up", [rowOf("best", (times) => Math.min(...times)), rowOf("median", median)]);
}
