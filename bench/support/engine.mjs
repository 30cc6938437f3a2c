// Access to the engine, for the sections that time its parts directly.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { median } from "./bench.mjs";

const ENTRIES = ["bdd/src/index", "models/src/index", "solvers/src/index", "checker/src/public"];

export async function loadEngine(bench) {
  const engine = await bench.internals(...ENTRIES.map((file) => `packages/${file}.ts`));
  function modelOf({ file, constants }) {
    const source = engine.decodeSource(file, readFileSync(resolve(bench.models, file)));
    const pairs = constants
      .split(",")
      .filter(Boolean)
      .map((pair) => pair.split("="));
    return engine.checkModel(
      engine.parseModel(source),
      Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)])),
    );
  }
  return {
    ...engine,
    modelOf,
    withWorkspace(threads, measure) {
      const workspace = new engine.Workspace({ threads });
      workspace.pool.start();
      try {
        return measure(workspace, workspace.arena());
      } finally {
        workspace[Symbol.dispose]();
      }
    },
    chainOf(workspace, item) {
      const { manager, reachable, bits, rates } = engine.buildStateSpace(modelOf(item));
      return new engine.TiledChain(workspace, new engine.StateIndex(manager, reachable, bits), rates);
    },
  };
}

/** The median time of each piece of work. They take turns, so that a slow spell of the machine hits all alike. */
export function inTurns(works, rounds, runsInRow = 3) {
  const times = works.map(() => []);
  for (let round = 0; round < rounds; round++) {
    works.forEach((work, at) => {
      for (let run = 0; run < runsInRow; run++) {
        const start = performance.now();
        work();
        times[at].push((performance.now() - start) / 1000);
      }
    });
  }
  return times.map(median);
}
