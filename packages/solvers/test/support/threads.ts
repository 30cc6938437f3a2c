import { expect } from "vitest";
import { Workspace } from "../../src/runtime/index.js";
import { nodeHost } from "../../src/runtime/node-host.js";

/** A busy machine may keep a worker off its core for a whole run, which then shows nothing. */
const MOST_RUNS = 50;

/** A workspace that has its threads on a machine with any number of cores. */
export const workspaceWith = (threads, host = nodeHost()) => new Workspace({ threads }, { ...host, cores: threads });

/** Expects the same result on one thread and on several, from a run in which the workers did some of the work. */
export async function expectSameOnThreads(compute, threads = 2) {
  using alone = workspaceWith(1);
  const expected = compute(alone);
  using shared = workspaceWith(threads);
  expect(await shared.pool.start()).toEqual([]);
  for (let run = 0; run < MOST_RUNS && shared.pool.itemsByWorkers === 0; run++) {
    expect(compute(shared)).toEqual(expected);
  }
  expect(shared.pool.itemsByWorkers).toBeGreaterThan(0);
}
