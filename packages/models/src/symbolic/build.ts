import { type Diagram, Manager, type Partition, ZERO } from "@sojourn/bdd";
import type { Model } from "../language/model.js";
import type { OutOfRange } from "./audit.js";
import { type Contents, DiagramSpace } from "./diagram-space.js";
import { Exploration, type Round } from "./exploration.js";
import { remember, sumOf } from "./folds.js";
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
  let report = onProgress;
  const onWork = (steps: number): void => {
    exploration.spend(steps);
    report?.({ phase: "building the model" });
  };
  const manager = new Manager({ maxMemory, onWork });
  const round = exploration.run(manager);
  const { reached, audit, initial } = round;
  audit.checkRates(model.type === "smp" ? "weight" : "rate");
  const space = new DiagramSpace({
    model,
    encoding: reached.encoding,
    reachable: reached.states,
    initial,
    ...(model.type === "smp" ? probabilitiesOf(round) : ratesOf(round)),
    warnings: [...audit.dropped.values()],
    isConnected: true,
  });
  manager.collect();
  report = undefined;
  return space;
}

type Matrices = Pick<Contents, "rates" | "branches" | "actions">;

function ratesOf({ transitions, events, reached }: Round): Matrices {
  const { manager } = reached.encoding;
  const { states } = reached;
  const byAction = new Map<string, Event[]>();
  for (const event of events) remember(byAction, event.action, () => []).push(event);
  const actions = new Map<string, () => Diagram>();
  const terms: Diagram[][] = [];
  for (const [action, own] of byAction) {
    const parts: Partition = transitions.partition(own, "rates");
    parts.forEach((part, bit) => {
      terms[bit] ??= [];
      if (part !== ZERO) terms[bit].push(manager.keep(part));
    });
    actions.set(action, merger(manager, parts, states));
  }
  return {
    rates: manager.merge(
      terms.map((parts) => sumOf(manager, parts)),
      states,
    ),
    branches: [],
    actions,
  };
}

/** Made apart from the builder, so that the function holds on to none of its tables. */
function merger(manager: Manager, parts: Partition, states: Diagram): () => Diagram {
  return () => manager.merge(parts, states);
}

function probabilitiesOf({ transitions, events, reached }: Round): Matrices {
  const { manager } = reached.encoding;
  const { byAction, branches } = embeddedChain(events, transitions, reached);
  for (const matrix of byAction.values()) manager.keep(matrix);
  const actions = new Map([...byAction].map(([action, matrix]) => [action, () => matrix]));
  return { rates: sumOf(manager, [...byAction.values()]), branches, actions };
}
