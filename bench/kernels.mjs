// One product and one sweep: against a plain sparse product, across threads, and against the memory's bandwidth.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { quickest } from "./support/bench.mjs";

const PRODUCTS = [
  ["fms.prism", { n: 6 }],
  ["kanban.prism", { t: 4 }],
  ["tandem.prism", { c: 511 }],
  ["fms.prism", { n: 7 }],
];
const GROWTH = [4, 5, 6].map((t) => ["kanban.prism", { t }]);
/** Far more than any cache holds. */
const STREAM_LENGTH = 2 ** 25;

function bestSeconds(runs, work) {
  return quickest(runs, () => {
    const start = performance.now();
    work();
    return { seconds: (performance.now() - start) / 1000 };
  }).seconds;
}

/** Compressed sparse rows of the transpose, so that the product gathers, as ours does. */
function compressedRows(chain) {
  const starts = new Int32Array(chain.size + 1);
  chain.forEachTransition((_, target) => starts[target + 1]++);
  for (let row = 0; row < chain.size; row++) starts[row + 1] += starts[row];
  const next = starts.slice();
  const columns = new Int32Array(chain.transitions);
  const values = new Float64Array(chain.transitions);
  chain.forEachTransition((source, target, rate) => {
    columns[next[target]] = source;
    values[next[target]++] = rate;
  });
  return { starts, columns, values, bytes: starts.byteLength + columns.byteLength + values.byteLength };
}

function multiplyRows({ starts, columns, values }, x, y) {
  for (let row = 0; row < y.length; row++) {
    let sum = 0;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) sum += values[entry] * x[columns[entry]];
    y[row] = sum;
  }
}

export default async function kernels(bench) {
  const engine = await bench.internals(...["bdd", "models", "solvers"].map((name) => `packages/${name}/src/index.ts`));

  function withWorkspace(threads, measure) {
    const workspace = new engine.Workspace({ threads });
    workspace.team.start();
    try {
      return measure(workspace, workspace.arena());
    } finally {
      workspace[Symbol.dispose]();
    }
  }

  function withChain([file, constants], threads, measure) {
    const source = engine.decodeSource(file, readFileSync(join(bench.models, "public", file)));
    const { manager, reachable, bits, rates } = engine.buildStateSpace(
      engine.checkModel(engine.parseModel(source), constants),
    );
    return withWorkspace(threads, (workspace, arena) => {
      const chain = engine.Chain.ofDiagram(workspace, new engine.StateIndex(manager, reachable, bits), rates);
      const [x, y] = [0, 1].map(() => arena.vector(chain.size).fill(1));
      const product = () => bestSeconds(200, () => chain.multiply("left", x, y));
      const sweep = () => bestSeconds(40, () => chain.sweep({ side: "left" }, "backward", y));
      return measure({ chain, product, sweep });
    });
  }

  const name = ([file, constants]) => `${file.replace(".prism", "")} ${Object.entries(constants)[0].join("=")}`;
  const bandwidth = withWorkspace(1, (workspace, arena) => {
    const x = arena.vector(STREAM_LENGTH).fill(1);
    const y = arena.vector(STREAM_LENGTH).fill(1);
    return (2 * x.byteLength) / bestSeconds(10, () => workspace.combine(y, 1, x));
  });

  const rows = PRODUCTS.map((model) => {
    const alone = withChain(model, 1, ({ chain, product, sweep }) => {
      // Neither side counts the diagonal, which is all that the chain holds so far.
      const diagonal = chain.bytes;
      const plain = compressedRows(chain);
      const [x, y] = [0, 1].map(() => new Float64Array(chain.size).fill(1));
      const plainSeconds = bestSeconds(30, () => multiplyRows(plain, x, y));
      return {
        size: chain.size,
        product: product(),
        bytes: chain.bytes - diagonal,
        diagonal,
        sweep: sweep(),
        plain,
        plainSeconds,
      };
    });
    const paired = withChain(model, 2, ({ product, sweep }) => ({ product: product(), sweep: sweep() }));
    // The least that a kernel must move: each element read once and written once, the tiles and the diagonal.
    const share = (seconds) =>
      `${Math.round((100 * (16 * alone.size + alone.bytes + alone.diagonal)) / seconds / bandwidth)}%`;
    return {
      Model: name(model),
      "Product, ms": 1000 * alone.product,
      "CSR / tiles, time": alone.plainSeconds / alone.product,
      "CSR / tiles, memory": alone.plain.bytes / alone.bytes,
      "With the diagonal": (alone.plain.bytes + 8 * alone.size) / (alone.bytes + alone.diagonal),
      "1 / 2 threads": alone.product / paired.product,
      "Share of bandwidth": share(alone.product),
      "Sweep, ms": 1000 * alone.sweep,
      "Sweep, 1 / 2 threads": alone.sweep / paired.sweep,
      "Sweep's share": share(alone.sweep),
    };
  });
  bench.table(`Kernels on one thread, which copies memory at ${(bandwidth / 1e9).toFixed(1)} GB/s`, rows);

  const growth = GROWTH.map((model) =>
    withChain(model, undefined, ({ chain, sweep }) => ({
      Model: name(model),
      States: chain.size,
      "ns per transition and sweep": (1e9 * sweep()) / chain.transitions,
    })),
  );
  bench.table("Growth, on all threads", growth);
}
