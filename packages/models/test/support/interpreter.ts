// The meaning of a model, worked out one state at a time and as plainly as possible: the oracle for the diagrams.
import type { Command, Composition, DelayExpression, Expression, Model, Update } from "../../src/ir/model.js";
import { binaryOperators, unaryOperators } from "../../src/ir/operators.js";

export type State = readonly number[];

export interface Transition {
  readonly source: State;
  readonly target: State;
  readonly action: string;
  /** A rate, or in an `smp` a probability. */
  readonly rate: number;
  /** As `erlang(2,3)`; empty in a `ctmc`. */
  readonly delay: string;
}

export interface ExplicitChain {
  readonly initial: State[];
  readonly states: State[];
  readonly transitions: Transition[];
  /** Whether some update left its variable's range, and was dropped. */
  readonly dropped: boolean;
}

export function evaluate(expression: Expression, state: State): number {
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "variable":
      return state[expression.index];
    case "unary":
      return unaryOperators[expression.operator](evaluate(expression.operand, state));
    case "binary":
      return expression.operands
        .map((e) => evaluate(e, state))
        .reduce((a, b) => binaryOperators[expression.operator](a, b));
    case "conditional":
      return evaluate(evaluate(expression.condition, state) ? expression.ifTrue : expression.ifFalse, state);
    default:
      throw new Error("a model has no built-in labels");
  }
}

function alphabet(model: Model, part: Composition): string[] {
  if (part.kind === "module") return model.modules[part.index].commands.map(({ action }) => action);
  if (part.kind === "parallel") return part.parts.flatMap((inner) => alphabet(model, inner));
  return alphabet(model, part.inner).map((action) => outerName(part, action));
}

function outerName(part: Extract<Composition, { kind: "hide" | "rename" }>, action: string): string {
  if (part.kind === "hide") return part.actions.includes(action) ? "" : action;
  return part.actions.get(action) ?? action;
}

interface Firing {
  readonly action: string;
  readonly branches: { command: Command; update: Update }[];
}

function firings(model: Model, part: Composition, state: State): Firing[] {
  if (part.kind === "module") {
    return model.modules[part.index].commands
      .filter(({ guard }) => evaluate(guard, state))
      .flatMap((command) =>
        command.updates
          .filter(({ rate }) => evaluate(rate, state) > 0)
          .map((update) => ({ action: command.action, branches: [{ command, update }] })),
      );
  }
  if (part.kind !== "parallel") {
    return firings(model, part.inner, state).map((firing) => ({ ...firing, action: outerName(part, firing.action) }));
  }
  const { parts, on } = part;
  const offers = parts.map((inner) => firings(model, inner, state));
  return [...new Set(alphabet(model, part))].flatMap((action) => {
    const own = offers.map((list) => list.filter((firing) => firing.action === action));
    if (action === "" || (on !== "common" && !on.includes(action))) return own.flat();
    return own
      .filter((_, index) => on !== "common" || alphabet(model, parts[index]).includes(action))
      .reduce((some, more) =>
        some.flatMap((a) => more.map((b) => ({ action, branches: [...a.branches, ...b.branches] }))),
      );
  });
}

function delays(delay: DelayExpression, state: State): [string, number][] {
  if (delay.family !== "mix") return [[`${delay.family}(${delay.parameters.map((e) => evaluate(e, state))})`, 1]];
  return delay.parts.flatMap((part) =>
    delays(part.delay, state).map(([name, share]): [string, number] => [
      name,
      share * evaluate(part.probability, state),
    ]),
  );
}

function stepsFrom(model: Model, source: State): { transitions: Transition[]; dropped: boolean } {
  const all = firings(model, model.composition, source).map(({ action, branches }) => {
    const target = [...source];
    for (const { variable, value } of branches.flatMap(({ update }) => update.assignments)) {
      target[variable] = evaluate(value, source);
    }
    return {
      action,
      target,
      rate: branches.reduce((product, { update }) => product * evaluate(update.rate, source), 1),
      priority: Math.max(...branches.map(({ command }) => (command.priority ? evaluate(command.priority, source) : 1))),
      delay: branches.find(({ update }) => update.delay)?.update.delay,
      fits: model.variables.every(({ low, high }, index) => target[index] >= low && target[index] <= high),
    };
  });
  const highest = Math.max(...all.filter(({ fits }) => fits).map(({ priority }) => priority));
  const taken = all.filter(({ fits, priority }) => fits && priority === highest);
  const total = model.type === "smp" ? taken.reduce((sum, { rate }) => sum + rate, 0) : 1;
  const transitions = taken.flatMap(({ action, target, rate, delay }) =>
    (delay ? delays(delay, source) : [["", 1] as const]).map(([name, share]) => ({
      source,
      target,
      action,
      rate: (rate / total) * share,
      delay: name,
    })),
  );
  return { transitions, dropped: all.some(({ fits, priority }) => !fits && priority >= highest) };
}

function initialStates({ variables, initialStates: condition }: Model): State[] {
  if (!condition) return [variables.map(({ initial }) => initial)];
  return variables
    .reduce<State[]>(
      (states, { low, high }) =>
        states.flatMap((state) => Array.from({ length: high - low + 1 }, (_, i) => [...state, low + i])),
      [[]],
    )
    .filter((state) => evaluate(condition, state));
}

/** Breadth-first search. Updates that leave their range are dropped. */
export function interpret(model: Model): ExplicitChain {
  const initial = initialStates(model);
  const seen = new Map(initial.map((state) => [state.join(), state]));
  const transitions: Transition[] = [];
  let dropped = false;
  for (const state of seen.values()) {
    const steps = stepsFrom(model, state);
    dropped ||= steps.dropped;
    transitions.push(...steps.transitions);
    for (const { target } of steps.transitions) if (!seen.has(target.join())) seen.set(target.join(), target);
  }
  return { initial, states: [...seen.values()], transitions, dropped };
}
