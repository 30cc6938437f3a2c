import { type Diagram, sourceLevel } from "@sojourn/bdd";
import { InputError, type StateSpace, wholeOf } from "@sojourn/models";
import { isSingle } from "../backends/index.js";

/** Takes the place of the model's initial states. The probabilities are scaled to add up to 1. */
export interface InitialDistribution {
  /** What messages call it. */
  readonly name: string;
  readonly states: readonly {
    /** Of `model.variables`, with a Boolean as 0 or 1. */
    readonly values: readonly number[];
    readonly probability: number;
    readonly line?: number;
  }[];
}

/** The distribution as a function of the state. All of its mass must lie on states that the model reaches. */
export function initialDiagram(space: StateSpace, { name, states }: InitialDistribution): Diagram {
  const fault = (cause: string, line?: number) =>
    new InputError(`${name}${line === undefined ? "" : `:${line}`}: ${cause}`);
  const listed = new Map<string, InitialDistribution["states"][number]>();
  let total = 0;
  for (const state of states) {
    const { values, probability, line } = state;
    if (!(probability >= 0 && probability < Infinity)) throw fault(`${probability} is not a probability`, line);
    if (probability === 0) continue;
    if (listed.has(`${values}`)) throw fault("this state is listed twice", line);
    listed.set(`${values}`, state);
    total += probability;
  }
  if (total === 0) throw fault("no state has a positive probability");
  const { manager, reachable } = space;
  const masses = [...listed.values()].map(({ values, probability, line }) => {
    const bits = space.encode?.(values);
    if (bits && manager.evaluate(reachable, (level) => bits[level >> 1])) return { bits, mass: probability / total };
    const shown = space.model.variables.map(
      ({ name, type }, at) => `${name}=${type === "bool" ? values[at] === 1 : values[at]}`,
    );
    throw fault(`the model does not reach the state (${shown.join(", ")})`, line);
  });
  const build = (some: typeof masses, bit: number): Diagram => {
    if (some.length === 0 || bit === space.bits) return manager.constant(some[0]?.mass ?? 0);
    const [low, high] = [0, 1].map((value) =>
      build(
        some.filter(({ bits }) => bits[bit] === value),
        bit + 1,
      ),
    );
    return manager.node(sourceLevel(bit), low, high);
  };
  return build(masses, 0);
}

/** Several initial states give a range, even where they fall into one block. */
export const hasOneStart = (space: StateSpace): boolean => isSingle(wholeOf(space), wholeOf(space).initial);
