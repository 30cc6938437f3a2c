import { type Diagram, StateIndex } from "@sojourn/bdd";
import { InputError, type StateSpace } from "@sojourn/models";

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
  const left = new Map<string, InitialDistribution["states"][number]>();
  let total = 0;
  for (const state of states) {
    const { values, probability, line } = state;
    if (!(probability >= 0 && probability < Infinity)) throw fault(`${probability} is not a probability`, line);
    if (probability === 0) continue;
    if (left.has(`${values}`)) throw fault("this state is listed twice", line);
    left.set(`${values}`, state);
    total += probability;
  }
  if (total === 0) throw fault("no state has a positive probability");
  const index = new StateIndex(space.manager, space.reachable, space.bits);
  const masses = new Map<number, number>();
  let number = 0;
  for (const values of space.valuations(space.reachable)) {
    const state = left.get(`${values}`);
    if (state) masses.set(number, state.probability / total);
    if (left.delete(`${values}`) && left.size === 0) break;
    number++;
  }
  for (const { values, line } of left.values()) {
    const shown = space.model.variables.map(
      ({ name, type }, at) => `${name}=${type === "bool" ? values[at] === 1 : values[at]}`,
    );
    throw fault(`the model does not reach the state (${shown.join(", ")})`, line);
  }
  return index.toDiagram((state) => masses.get(state) ?? 0);
}
