// Small random JANI documents, and an interpreter that follows the specification state by state.
import fc from "fast-check";

export const op = (op, left, right) => ({ op, left, right });
export const bounded = (low, high) => ({ kind: "bounded", base: "int", "lower-bound": low, "upper-bound": high });

const operators = { "+": (a, b) => a + b, "%": (a, b) => a % b, "≠": (a, b) => a !== b };
const evaluate = (exp, values) =>
  typeof exp === "string"
    ? values[exp]
    : exp.op
      ? operators[exp.op](evaluate(exp.left, values), evaluate(exp.right, values))
      : exp;

const atom = fc.constantFrom("x", "y", "own", "wire", 1, 2);
const value = fc.tuple(atom, atom).map(([a, b]) => op("%", op("+", a, b), 3));
const place = fc.constantFrom("a", "b");

/** Two partners never set a global variable with one index: each has indices of its own. */
function automaton(name, indices, type) {
  const assignment = fc.record({
    ref: fc.constantFrom("x", "y", "own", "wire"),
    value,
    index: fc.constantFrom(...indices),
  });
  const assignments = fc.uniqueArray(assignment, { maxLength: 2, selector: ({ ref, index }) => ref + index });
  const destination = (exp) => fc.record({ location: place, probability: fc.constant({ exp }), assignments });
  const edge = fc.record({
    location: place,
    action: fc.constantFrom(undefined, "p", "q"),
    guard: fc
      .oneof(
        fc.constant(true),
        value.map((exp) => op("≠", exp, 0)),
      )
      .map((exp) => ({ exp })),
    rate: fc.constantFrom({ exp: 2 }, { exp: op("+", "wire", 1) }, ...(type === "dtmc" ? [undefined] : [])),
    destinations: fc.oneof(fc.tuple(destination(1)), fc.tuple(destination(0.25), destination(0.75))),
  });
  return fc.array(edge, { minLength: 4, maxLength: 6 }).map((edges) => ({
    name,
    variables: [{ name: "own", type: bounded(0, 2), "initial-value": 1 }],
    locations: [
      { name: "a", "transient-values": name === "first" ? [{ ref: "wire", value: "x" }] : [] },
      { name: "b" },
    ],
    "initial-locations": ["a"],
    edges,
  }));
}

export const randomDocument = fc.constantFrom("ctmc", "dtmc").chain((type) => {
  const vector = fc.record({
    synchronise: fc.constantFrom(["p", "p"], ["p", "q"], ["q", "p"], ["q", null], [null, "q"]),
    result: fc.constantFrom(undefined, "p"),
  });
  const parts = [
    automaton("first", [0, 2], type),
    automaton("second", [-1, 1], type),
    fc.array(vector, { minLength: 1, maxLength: 3 }),
  ];
  return fc.tuple(...parts).map(([first, second, syncs]) => ({
    "jani-version": 1,
    type,
    actions: [{ name: "p" }, { name: "q" }],
    variables: [
      { name: "x", type: bounded(0, 2), "initial-value": 2 },
      { name: "y", type: bounded(0, 2), "initial-value": 0 },
      { name: "wire", type: "int", transient: true, "initial-value": 0 },
    ],
    automata: [first, second],
    system: { elements: [{ automaton: "first" }, { automaton: "second" }], syncs },
  }));
});

const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((item) => [...some, item])), [[]]);
const keyOf = ({ x, y, at, own }) =>
  [x, y, ...[0, 1].flatMap((element) => [Number(at[element] === "b"), own[element]])].join();

function transitionsFrom({ type, automata, system }, state) {
  const inState = (element) => ({ ...state, own: state.own[element], wire: state.at[0] === "a" ? state.x : 0 });
  const branches = (element, action) =>
    automata[element].edges
      .filter(
        (edge) =>
          edge.location === state.at[element] && edge.action === action && evaluate(edge.guard.exp, inState(element)),
      )
      .flatMap(({ rate, destinations }) =>
        destinations.map((to) => ({
          ...to,
          element,
          rate: evaluate(rate?.exp ?? 1, inState(element)) * to.probability.exp,
        })),
      );
  const vectors = [[undefined, null], [null, undefined], ...system.syncs.map(({ synchronise }) => synchronise)];
  const firings = vectors.flatMap((vector) =>
    product(vector.flatMap((action, element) => (action === null ? [] : [branches(element, action)]))),
  );
  const transitions = firings.map((parts) => {
    const next = { ...structuredClone(state), wire: 0 };
    for (const now of [-1, 0, 1, 2]) {
      const before = structuredClone(next);
      for (const { element, location, assignments } of parts) {
        next.at[element] = location;
        for (const { ref, value } of assignments.filter(({ index }) => index === now)) {
          const result = evaluate(value, { ...before, own: before.own[element] });
          if (ref === "own") next.own[element] = result;
          else next[ref] = result;
        }
      }
    }
    return { next, rate: parts.reduce((all, { rate }) => all * rate, 1) };
  });
  const total = type === "dtmc" ? transitions.reduce((sum, { rate }) => sum + rate, 0) : 1;
  return transitions.map(({ next, rate }) => ({ next, rate: rate / total }));
}

/** Each reachable transition, with the value of `wire` on it. */
export function interpret(document) {
  const start = { x: 2, y: 0, at: ["a", "a"], own: [1, 1] };
  const [states, transitions] = [new Map([[keyOf(start), start]]), []];
  for (const [from, state] of states) {
    for (const { next, rate } of transitionsFrom(document, state)) {
      states.set(keyOf(next), next);
      transitions.push({ from, to: keyOf(next), rate, wire: next.wire });
    }
  }
  return transitions;
}
