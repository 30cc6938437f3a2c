// Access to the kernels, for the sections that time them directly.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "./bench.mjs";

const FILES = ["bdd/src/index", "models/src/index", "solvers/src/index", "solvers/src/uniformization/paged-front"];

export async function loadEngine(bench) {
  const engine = await bench.internals(...FILES.map((file) => `packages/${file}.ts`));
  return {
    ...engine,
    withWorkspace(threads, measure) {
      const workspace = new engine.Workspace({ threads });
      workspace.pool.start();
      try {
        return measure(workspace, workspace.arena());
      } finally {
        workspace[Symbol.dispose]();
      }
    },
    chainOf(workspace, [file, constants]) {
      const source = engine.decodeSource(file, readFileSync(join(bench.models, "public", file)));
      const model = engine.checkModel(engine.parseModel(source), constants);
      const { manager, reachable, bits, rates } = engine.buildStateSpace(model);
      return new engine.TiledChain(workspace, new engine.StateIndex(manager, reachable, bits), rates);
    },
  };
}

export function nameOf([file, constants]) {
  return `${file.replace(".prism", "")} ${Object.entries(constants)[0].join("=")}`;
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
