import { type Diagram, Manager, OutOfReachError, ZERO } from "@sojourn/bdd";
import type { OutOfRange } from "../ir/faults.js";
import type { Model } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { semantics } from "../ir/semantics.js";
import { type Contents, DiagramSpace } from "./diagram-space.js";
import { Exploration, type Round } from "./exploration.js";
import { sumOf } from "./folds.js";
import { embeddedChain } from "./semi-markov.js";
import type { StateSpace } from "./state-space.js";
import type { Event } from "./transitions.js";

export interface BuildOptions {
  /** By default, an update that leaves its variable's range in a reachable state is an error. */
  readonly outOfRange?: OutOfRange;
  /** For the diagrams, in bytes. */
  readonly maxMemory?: number;
  /** Called often while the model is being built. Throwing from it abandons the work. */
  readonly onProgress?: (progress: { readonly phase: string }) => void;
}

/** Throws an `InputError` for a fault in a reachable state, and an `UnboundedError` if the states have no end. */
export function buildStateSpace(
  model: Model,
  { outOfRange = "error", maxMemory, onProgress }: BuildOptions = {},
): StateSpace {
  const exploration = new Exploration(model, outOfRange);
  // The manager outlives the build, and its later work is not reported.
  let onWork: ((steps: number) => void) | undefined = (steps) => {
    exploration.spend(steps);
    onProgress?.({ phase: "building the model" });
  };
  const manager = new Manager({ maxMemory, onWork: (steps) => onWork?.(steps) });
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
    onWork = undefined;
  }
}

function spaceOf(model: Model, round: Round): StateSpace {
  const { reached, audit, initial, relation } = round;
  const { manager } = reached.encoding;
  const { branchValue, hasDelays } = semantics[model.type];
  audit.checkRates(branchValue);
  return new DiagramSpace({
    model,
    encoding: reached.encoding,
    reachable: reached.states,
    initial,
    relation: manager.nonZero(manager.merge(relation, reached.states)),
    ...(hasDelays ? probabilitiesOf(round) : ratesOf(round)),
    warnings: [...audit.dropped.values()],
  });
}

type Matrices = Pick<Contents, "rates" | "branches" | "actions">;

function ratesOf({ transitions, events, reached }: Round): Matrices {
  const { manager } = reached.encoding;
  const byAction = new Map<string, Event[]>();
  for (const event of events) remember(byAction, event.action, () => []).push(event);
  const actions = new Map([...byAction].map(([action, own]) => [action, transitions.partition(own, "rates")]));
  const terms: Diagram[][] = Array.from({ length: reached.encoding.bits + 1 }, () => []);
  for (const parts of actions.values()) {
    parts.forEach((part, bit) => {
      if (part !== ZERO) terms[bit].push(part);
    });
  }
  const total = terms.map((parts) => sumOf(manager, parts));
  return { rates: manager.merge(total, reached.states), branches: [], actions };
}

function probabilitiesOf({ transitions, events, reached }: Round): Matrices {
  const { byAction, branches } = embeddedChain(events, transitions, reached);
  const actions = new Map([...byAction].map(([action, matrix]) => [action, [matrix]]));
  return { rates: sumOf(reached.encoding.manager, [...byAction.values()]), branches, actions };
}
