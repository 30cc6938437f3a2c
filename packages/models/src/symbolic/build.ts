import { Manager, OutOfReachError } from "@sojourn/bdd";
import type { OutOfRange } from "../ir/faults.js";
import type { Model } from "../ir/model.js";
import { semantics } from "../ir/semantics.js";
import { DiagramSpace } from "./diagram-space.js";
import { Exploration, type Guidance, type Round } from "./exploration.js";
import { matricesOf } from "./matrices.js";
import type { StateSpace } from "./state-space.js";

export interface BuildOptions {
  /** By default, an update that leaves its variable's range in a reachable state is an error. */
  readonly outOfRange?: OutOfRange;
  /** For the diagrams, in bytes. */
  readonly maxMemory?: number;
  /** Called often during all work on the diagrams. Throwing from it abandons the work. */
  readonly onProgress?: (progress: { readonly phase: string }) => void;
}

/** Throws an `InputError` for a fault in a reachable state, and an `UnboundedError` if the states have no end. */
export function buildStateSpace(model: Model, options: BuildOptions = {}): StateSpace {
  return buildGuided(model, options, {});
}

/** The same, and throws a `BudgetError` when the budget is spent. */
export function buildGuided(
  model: Model,
  { outOfRange = "error", maxMemory, onProgress }: BuildOptions,
  { onWork: report, ...guidance }: Guidance & { readonly onWork?: (steps: number) => void },
): StateSpace {
  const exploration = new Exploration(model, outOfRange, guidance);
  let onWork = (steps: number): void => {
    exploration.spend(steps);
    report?.(steps);
    onProgress?.({ phase: "building the model" });
  };
  const manager = new Manager({ maxMemory, onWork: (steps) => onWork(steps) });
  try {
    const space = spaceOf(model, exploration.run(manager));
    manager.collect();
    return space;
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) throw error;
    const count = model.variables.length;
    throw new OutOfReachError(
      `the diagrams of ${count} variables are too deep for the stack; enlarge it, as with node --stack-size`,
      { reason: "size" },
    );
  } finally {
    // The manager outlives the build.
    onWork = (steps) => {
      report?.(steps);
      onProgress?.({ phase: "analysing the diagrams" });
    };
  }
}

function spaceOf(model: Model, round: Round): StateSpace {
  const { reached, audit, initial, relation } = round;
  const { manager } = reached.encoding;
  audit.checkRates(semantics[model.type].branchValue);
  return new DiagramSpace({
    model,
    encoding: reached.encoding,
    reachable: reached.states,
    initial,
    relation: manager.nonZero(manager.merge(relation, reached.states)),
    ...matricesOf(model, round),
    warnings: [...audit.dropped.values()],
  });
}
