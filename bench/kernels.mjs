// The kernels: against a plain sparse product, across threads, against the memory's bandwidth, and as a model grows.
import { inTurns, loadEngine, nameOf } from "./support/engine.mjs";

const PRODUCTS = [
  ["fms.prism", { n: 6 }],
  ["kanban.prism", { t: 4 }],
  ["tandem.prism", { c: 511 }],
  ["fms.prism", { n: 7 }],
];
const GROWTH = [4, 5, 6].map((t) => ["kanban.prism", { t }]);
/** One of its vectors is larger than the cache. */
const STREAMED = GROWTH[2];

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

const sweepOf = (chain, x) => () => chain.sweep({ side: "left" }, "backward", x);

function againstRows(engine, workspaces, model) {
  const chains = workspaces.map((workspace) => engine.chainOf(workspace, model));
  const [chain] = chains;
  // The diagonal is all that the chain holds so far.
  const diagonal = chain.bytes;
  chain.tiles.layout("left");
  const tiles = chain.bytes - diagonal;
  const plain = compressedRows(chain);
  const [from, to] = [0, 1].map(() => new Float64Array(chain.size).fill(1));
  const works = chains.flatMap((one) => {
    const [x, y] = [0, 1].map(() => one.workspace.arena().vector(one.size).fill(1));
    return [() => one.multiply("left", x, y), sweepOf(one, x)];
  });
  const [rows, product, sweep, pairedProduct, pairedSweep] = inTurns(
    [() => multiplyRows(plain, from, to), ...works],
    15,
  );
  return {
    Model: nameOf(model),
    "Product, ms": 1000 * product,
    "CSR / tiles, time": rows / product,
    "CSR / tiles, memory": plain.bytes / tiles,
    "With the diagonal": (plain.bytes + 8 * chain.size) / (tiles + diagonal),
    "1 / 2 threads": product / pairedProduct,
    "Sweep, ms": 1000 * sweep,
    "Sweep, 1 / 2 threads": sweep / pairedSweep,
  };
}

/** Each kernel of the steady-state and transient solvers, with the vectors that it has to read or write at least. */
function againstBandwidth(engine, workspace, arena) {
  const chain = engine.chainOf(workspace, STREAMED);
  const vectors = Array.from({ length: 7 }, () => arena.vector(chain.size).fill(1));
  const [x, y, ...history] = vectors;
  const addresses = arena.wordsOf(history.map(({ byteOffset }) => byteOffset));
  const weights = arena.copyOf(history.map(() => 1 / history.length));
  const front = new engine.PagedFront(arena, { chain, side: "left", start: x });
  front.restart();
  const run = (name, ...parameters) => workspace.team.run(name, { units: chain.size, cost: chain.size }, ...parameters);
  const kernels = [
    ["Copy", 2, () => workspace.axpby(y, 1, x)],
    ["Product", 2, () => chain.multiply("left", x, y)],
    ["Jacobi step", 2, () => chain.relax({ side: "left" }, x, y)],
    ["Gauss-Seidel sweep", 2, sweepOf(chain, x)],
    ["Uniformization step", 2, () => front.step(front.ceiling, front.ceiling, 0)],
    ["Mixing five iterates", 7, () => run("mix", x, y, history.length, addresses, weights, 0)],
    ["Difference with norms", 3, () => run("subtractFrom", x, y)],
    ["Four dot products", 5, () => run("fourDots", 1, x, ...history.slice(1))],
    ["Dot product", 2, () => workspace.dot(x, y)],
    ["Weighted sum", 1, () => chain.dot(chain.exitRates, x)],
  ];
  const seconds = inTurns(
    kernels.map(([, , work]) => work),
    7,
    1,
  );
  const speeds = kernels.map(([, count], at) => (count * x.byteLength) / seconds[at]);
  return kernels.map(([name, count], at) => ({
    Kernel: name,
    Vectors: count,
    ms: 1000 * seconds[at],
    "GB/s": speeds[at] / 1e9,
    "Share of copying": `${Math.round((100 * speeds[at]) / speeds[0])}%`,
  }));
}

function growth(engine, workspace, arena) {
  const chains = GROWTH.map((model) => engine.chainOf(workspace, model));
  // Several sweeps in a row, as in a solve: the smallest model then runs from the cache.
  const seconds = inTurns(
    chains.map((chain) => sweepOf(chain, arena.vector(chain.size).fill(1))),
    10,
    8,
  );
  const each = chains.map(({ transitions }, at) => (1e9 * seconds[at]) / transitions);
  return chains.map(({ size }, at) => ({
    Model: nameOf(GROWTH[at]),
    States: size,
    "ns per transition and sweep": each[at],
    Ratio: each[at] / each[0],
  }));
}

export default async function kernels(bench) {
  const engine = await loadEngine(bench);
  const { withWorkspace } = engine;
  const compare = (model) =>
    withWorkspace(1, (one) => withWorkspace(2, (two) => againstRows(engine, [one, two], model)));
  const onAllThreads = (measure) => withWorkspace(undefined, (workspace, arena) => measure(engine, workspace, arena));
  bench.table("Tiles against compressed rows", PRODUCTS.map(compare));
  bench.table(`Kernels on ${nameOf(STREAMED)}, on all threads`, onAllThreads(againstBandwidth));
  bench.table("Growth, on all threads", onAllThreads(growth));
}
