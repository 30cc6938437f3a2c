// The kernels: against compressed rows, across threads, against the memory's bandwidth, and as a model grows.
import { inTurns, loadEngine } from "./support/engine.mjs";

const sweepOf = (chain, x) => () => chain.sweep({ side: "left" }, "backward", x);

function againstRows(engine, workspaces, model) {
  const chains = workspaces.map((workspace) => engine.chainOf(workspace, model));
  const [chain] = chains;
  // The diagonal is all that the chain holds so far.
  const diagonal = chain.bytes;
  chain.tiles.layout("left");
  const tiles = chain.bytes - diagonal;
  const compressed = new engine.CompressedChain(chain.workspace, chain.size, (visit) => chain.forEachTransition(visit));
  const rowBytes = Object.values(compressed.rows("left")).reduce((sum, array) => sum + array.byteLength, 0);
  const works = [compressed, ...chains].flatMap((one) => {
    const [x, y] = [0, 1].map(() => one.workspace.arena().vector(one.size).fill(1));
    return [() => one.multiply("left", x, y), sweepOf(one, x)];
  });
  const [rows, , product, sweep, pairedProduct, pairedSweep] = inTurns(works, 15);
  return {
    Model: model.name,
    "Product, ms": 1000 * product,
    "CSR / tiles, time": rows / product,
    "CSR / tiles, memory": rowBytes / tiles,
    "With the diagonal": (rowBytes + 8 * chain.size) / (tiles + diagonal),
    "1 / 2 threads": product / pairedProduct,
    "Sweep, ms": 1000 * sweep,
    "Sweep, 1 / 2 threads": sweep / pairedSweep,
  };
}

/** The basic kernels, each with the vectors that it has to read or write at least. */
function againstBandwidth(chain, arena) {
  const { workspace } = chain;
  const [x, y] = [0, 1].map(() => arena.vector(chain.size).fill(1));
  const kernels = [
    ["Copy", 2, () => workspace.axpby(y, 1, x)],
    ["Product", 2, () => chain.multiply("left", x, y)],
    ["Jacobi step", 2, () => chain.relax({ side: "left" }, x, y)],
    ["Gauss-Seidel sweep", 2, sweepOf(chain, x)],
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

function growth(models, chains, arena) {
  // Several sweeps in a row, as in a solve: the smallest model then runs from the cache.
  const seconds = inTurns(
    chains.map((chain) => sweepOf(chain, arena.vector(chain.size).fill(1))),
    10,
    8,
  );
  const each = chains.map(({ transitions }, at) => (1e9 * seconds[at]) / transitions);
  return chains.map(({ size }, at) => ({
    Model: models[at].name,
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
  bench.table("Tiles against compressed rows", bench.suite.products.map(compare));
  withWorkspace(undefined, (workspace, arena) => {
    const models = bench.suite.growth;
    const chains = models.map((model) => engine.chainOf(workspace, model));
    // A vector of the largest is larger than the cache.
    bench.table(`Kernels on ${models.at(-1).name}, on all threads`, againstBandwidth(chains.at(-1), arena));
    bench.table("Growth, on all threads", growth(models, chains, arena));
  });
}
