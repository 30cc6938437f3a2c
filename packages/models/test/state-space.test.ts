import { buildStateSpace, InputError, type StateSpace } from "@sojourn/models";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type ExplicitChain, evaluate, interpret, type Transition } from "./support/interpreter.js";
import { randomModel } from "./support/random-models.js";
import { expectSums, matrixOf, modelOf, spaceOf, statesOf, vectorOf } from "./support/spaces.js";

const names = (states: Iterable<readonly number[] | string>) => [...states].map(String).sort();
const entry = ({ source, target, rate }: Transition) => [`${source}>${target}`, rate] as const;

function expectTransitions(space: StateSpace, { initial, states, transitions }: ExplicitChain) {
  expect(statesOf(space, space.initial)).toEqual(names(initial));
  expect(statesOf(space, space.reachable)).toEqual(names(states));
  expectSums(matrixOf(space, space.rates), transitions.map(entry));
  expectSums(matrixOf(space, space.ratesOf("go")), transitions.filter(({ action }) => action === "go").map(entry));
  const live = new Set(names(transitions.map(({ source }) => source)));
  const deadlocks = names(states).filter((state) => !live.has(state));
  expect(statesOf(space, space.deadlocks)).toEqual(deadlocks);
  expect(space.countTransitions()).toBe(BigInt(new Map(transitions.map(entry)).size + deadlocks.length));
  if (space.model.type === "ctmc") return;
  const byDelay = space.branches.flatMap(({ delay, probabilities }) =>
    [...matrixOf(space, probabilities)].map(
      ([pair, p]) => [`${pair} ${delay.family}(${delay.parameters})`, p] as const,
    ),
  );
  expectSums(
    new Map(byDelay),
    transitions.map((step) => [`${entry(step)[0]} ${step.delay}`, step.rate]),
  );
}

function expectRewards(space: StateSpace, { states, transitions }: ExplicitChain) {
  const [structure] = space.model.rewards;
  const earned = (action: string | undefined, state: readonly number[]) =>
    structure.items
      .filter((item) => item.action === action && evaluate(item.guard, state))
      .reduce((sum, { value }) => sum + evaluate(value, state), 0);
  const rewards = space.rewards(structure);
  const gain = ({ action, source, rate }: Transition) => rate * earned(action, source);
  expectSums(
    vectorOf(space, rewards.state),
    states.map((state) => [`${state}`, earned(undefined, state)]),
  );
  expectSums(
    vectorOf(space, rewards.transition),
    transitions.map((step) => [`${step.source}`, gain(step)]),
  );
  const { manager } = space;
  const impulses = rewards.impulses().map(({ reward, rates }) => manager.times(rates, manager.constant(reward)));
  const total = impulses.reduce((a, b) => manager.plus(a, b), manager.constant(0));
  expectSums(
    matrixOf(space, total),
    transitions.map((step) => [entry(step)[0], gain(step)]),
  );
}

function expectGraph(space: StateSpace, { initial, states, transitions }: ExplicitChain) {
  const { graph, manager, model } = space;
  const label = model.labels.get("some") ?? expect.unreachable();
  const some = space.evaluate(label);
  const marked = new Set(names(states.filter((state) => evaluate(label, state))));
  const edges = transitions.map(({ source, target }) => [`${source}`, `${target}`]);
  const reversed = (pairs: string[][]) => pairs.map(([a, b]) => [b, a]);
  const image = (from: Set<string>, pairs: string[][]) => new Set(pairs.filter(([a]) => from.has(a)).map(([, b]) => b));
  const closure = (from: Iterable<string>, pairs: string[][]) => {
    const found = new Set(from);
    for (let size = -1; size < found.size; ) {
      size = found.size;
      for (const [a, b] of pairs) if (found.has(a)) found.add(b);
    }
    return names(found);
  };
  const through = edges.filter(([a]) => marked.has(a));
  expect(statesOf(space, graph.successors(some))).toEqual(names(image(marked, edges)));
  expect(statesOf(space, graph.predecessors(some))).toEqual(names(image(marked, reversed(edges))));
  expect(statesOf(space, graph.forward(space.initial, some))).toEqual(closure(names(initial), through));
  expect(statesOf(space, graph.backward(space.initial, some))).toEqual(closure(names(initial), reversed(through)));

  const { absorbing, classes } = graph.bottomComponents();
  manager.collect();
  const bottoms = [
    ...statesOf(space, absorbing).map((state) => [state]),
    ...classes.map((set) => statesOf(space, set)),
  ];
  // Each is closed and strongly connected, none comes twice, and every state reaches one: so they are all there are.
  for (const members of bottoms) {
    expect(closure([members[0]], edges)).toEqual(members);
    expect(closure([members[0]], reversed(edges))).toEqual(expect.arrayContaining(members));
  }
  expect(new Set(bottoms.flat()).size).toBe(bottoms.flat().length);
  expect(closure(bottoms.flat(), reversed(edges))).toEqual(names(states));
  for (const set of classes) expect(space.countStates(set)).toBeGreaterThan(1n);
}

describe.each(["ctmc", "smp"] as const)("a random %s", (type) => {
  test("has the states, transitions, rewards and graph that an explicit search finds", () => {
    fc.assert(
      fc.property(randomModel(type), (text) => {
        const model = modelOf(text);
        const chain = interpret(model);
        fc.pre(chain.transitions.length < 1500);
        const space = buildStateSpace(model, { outOfRange: "drop" });
        expectTransitions(space, chain);
        expectRewards(space, chain);
        expectGraph(space, chain);
        expect(space.warnings.some((warning) => warning.includes("dropped"))).toBe(chain.dropped);
        if (chain.dropped) expect(() => buildStateSpace(model)).toThrow(InputError);
        else expect(buildStateSpace(model).countTransitions()).toBe(space.countTransitions());
      }),
      { numRuns: 24 },
    );
  });
});

test.each(["x>=2 & x<=4 & y=x+70", "mod(x,3)=1 & (y=0 | y=150)", "x+y=7"])(
  "the initial condition %s gives the states that satisfy it",
  (condition) => {
    const text = `ctmc module m x : [0..9]; y : [-5..200]; [] x>0 & y<200 -> 2 : (x'=x-1) & (y'=y+1); endmodule init ${condition} endinit`;
    expectTransitions(spaceOf(text), interpret(modelOf(text)));
  },
);
