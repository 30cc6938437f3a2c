import type { BuildOptions, Model } from "@sojourn/models";
import { DEFAULT_SEED, Process } from "@sojourn/solvers";
import { ModelSystem } from "./system.js";

export interface RunEvent {
  readonly time: number;
  readonly action: string;
  /** Of `model.variables`, after the event. */
  readonly values: number[];
}

/** The start of one run, and then its events. It ends only at a deadlock, or with the fault of a state. */
export function* randomRun(
  model: Model,
  { seed = DEFAULT_SEED, outOfRange }: { readonly seed?: number } & Pick<BuildOptions, "outOfRange"> = {},
): Generator<RunEvent> {
  const system = new ModelSystem(model, outOfRange);
  const program = system.compile([], []);
  const process = new Process(program);
  process.random.seek(seed, 0, 0);
  process.start(system.starts);
  for (let action = ""; ; action = program.actions[process.last]) {
    yield { time: process.time, action, values: [...process.compiled.variables] };
    if (process.advance(Infinity, process.events + 1)) return;
  }
}
