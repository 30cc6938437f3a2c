// The cost of reading and building should grow in step with the model's text.
import { quickest } from "./support/bench.mjs";

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** Each takes a size and gives a model's text. */
const families = {
  "commands, one for each state": {
    sizes: [1_000, 10_000],
    text: (size) => `ctmc module m s : [0..${size - 1}];
      ${lines(size, (i) => `[] s=${i} -> ${1 + (i % 7)} : (s'=${(i + 1) % size}) + 0.5 : (s'=${(7 * i) % size});`)}
      endmodule`,
  },
  "commands, each with its action": {
    sizes: [1_000, 10_000],
    text: (size) => `ctmc module m s : [0..${size - 1}];
      ${lines(size, (i) => `[a${i}] s=${i} -> ${1 + (i % 7)} : (s'=${(i + 1) % size});`)}
      endmodule`,
  },
  "modules, independent": {
    sizes: [100, 1_000],
    text: (size) => `ctmc module m0 x0 : [0..2]; [] x0<2 -> 1 : (x0'=x0+1); [] x0>0 -> 2 : (x0'=x0-1); endmodule
      ${lines(size - 1, (i) => `module m${i + 1} = m0 [x0=x${i + 1}] endmodule`)}`,
  },
  "modules, passing a token": {
    sizes: [100, 1_000],
    text: (size) =>
      `ctmc ${lines(
        size,
        (i) => `module m${i} t${i} : bool init ${i === 0};
      [pass${i}] !t${i} -> (t${i}'=true); [pass${(i + 1) % size}] t${i} -> 2 : (t${i}'=false); endmodule`,
      )}`,
  },
};

const RUNS = 3;

function timed(action) {
  return quickest(RUNS, () => {
    const start = performance.now();
    return { result: action(), seconds: (performance.now() - start) / 1000 };
  });
}

export default async function reading(bench) {
  const { parseModel, checkModel, buildStateSpace } = await bench.internals("packages/models/src/index.ts");
  const rows = Object.entries(families).map(([family, { sizes, text }]) => {
    const [small, large] = sizes.map((size) => {
      const source = { name: family, text: text(size) };
      const read = timed(() => checkModel(parseModel(source)));
      return { read: read.seconds, build: timed(() => buildStateSpace(read.result)).seconds };
    });
    return {
      Model: family,
      Sizes: sizes.map((size) => size.toLocaleString("en-US")).join(" and "),
      "Read small, s": small.read,
      "Read large, s": large.read,
      "Read, ratio": large.read / small.read,
      "Build small, s": small.build,
      "Build large, s": large.build,
      "Build, ratio": large.build / small.build,
    };
  });
  bench.table("Reading and building at ten times the size", rows);
}
