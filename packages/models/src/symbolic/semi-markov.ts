// The rules of an `smp`: priorities decide which branches compete, and weights choose among them.
import { type Diagram, ONE, OutOfReachError, ZERO } from "@sojourn/bdd";
import { type Behaviour, type Branch, branchesOf, combinationsOf, countCombinations } from "../ir/composition.js";
import { type OutOfRange, UNDEFINED } from "../ir/faults.js";
import type { DelayExpression } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { InputError } from "../ir/source.js";
import { isInstant, proportion, splitDelay } from "./delays.js";
import type { Evaluator } from "./evaluator.js";
import { balanced, sumOf } from "./folds.js";
import type { Reached } from "./reached.js";
import type { Delay, StateSpace } from "./state-space.js";
import type { Event, Transitions } from "./transitions.js";

/** Each combination of synchronised branches has its own priority and delay, and so its own diagram. */
const MAX_COMBINATIONS = 100_000;

/** One event for each combination of branches, allowed where no enabled one has a higher priority. */
export function prioritizedEvents(behaviour: Behaviour, transitions: Transitions, outOfRange: OutOfRange): Event[] {
  const { evaluator } = transitions;
  const { manager } = evaluator;
  const never = manager.constant(Number.NEGATIVE_INFINITY);
  const candidates = [...behaviour].flatMap(([action, steps]) => {
    if (steps.some((step) => countCombinations(step) > MAX_COMBINATIONS)) {
      throw new OutOfReachError(`the branches of [${action}] combine in more than ${MAX_COMBINATIONS} ways`, {
        reason: "size",
      });
    }
    return steps.flatMap(combinationsOf).map((branches) => {
      const step = { kind: "together", parties: branches.map((branch) => [branch]) } as const;
      const competes = manager.and(
        transitions.enabled(step),
        outOfRange === "drop" ? staysInRange(branches, evaluator) : ONE,
      );
      const priority = branches
        .map(({ command }) => (command.priority ? evaluator.value(command.priority) : ONE))
        .reduce((a, b) => manager.max(a, b));
      return { action, step, priority, bid: manager.ite(competes, priority, never) };
    });
  });
  const highest = balanced(
    candidates.map(({ bid }) => bid),
    (a, b) => manager.max(a, b),
    never,
  );
  return candidates.map(({ action, step, priority }) => ({
    action,
    step,
    allowed: manager.apply(isAtLeast, priority, highest),
  }));
}

const isAtLeast = (a: number, b: number): number => Number(a >= b);

function staysInRange(branches: readonly Branch[], evaluator: Evaluator): Diagram {
  const { manager, encoding } = evaluator;
  return branches
    .flatMap(({ update }) => update.assignments)
    .reduce((set, { variable, value }) => {
      const { low, high } = encoding.variables[variable];
      return manager.and(set, evaluator.inRange(value, low, high));
    }, ONE);
}

/** The embedded chain, split by action and by delay. */
export function embeddedChain(
  events: readonly Event[],
  transitions: Transitions,
  reached: Reached,
): { byAction: Map<string, Diagram>; branches: StateSpace["branches"] } {
  const { evaluator } = transitions;
  const { manager, encoding } = evaluator;
  for (const event of events) checkPriorities(event, transitions, reached);
  const weights = events.map((event) => manager.merge(transitions.partition([event], "rates"), reached.states));
  const outflows = weights.map((matrix) => manager.rowSums(matrix, encoding.bits));
  const total = sumOf(manager, outflows);
  const byAction = new Map<string, Diagram[]>();
  const byDelay = new Map<string, { delay: Delay; parts: Diagram[] }>();
  const instants: { states: Diagram; delay: DelayExpression }[] = [];
  let timed = manager.without(reached.states, total);
  events.forEach((event, index) => {
    const sources = manager.nonZero(outflows[index]);
    if (sources === ZERO) return;
    const probabilities = manager.apply(proportion, weights[index], total);
    remember(byAction, event.action, () => []).push(probabilities);
    const expression = delayOf(branchesOf(event.step));
    for (const { delay, shares } of splitDelay(expression, sources, evaluator, reached)) {
      const key = `${delay.family}(${delay.parameters})`;
      remember(byDelay, key, () => ({ delay, parts: [] })).parts.push(manager.times(probabilities, shares));
      if (isInstant(delay)) instants.push({ states: manager.nonZero(shares), delay: expression });
      else timed = manager.or(timed, manager.nonZero(shares));
    }
  });
  const branches = [...byDelay.values()].map(({ delay, parts }) => ({ delay, probabilities: sumOf(manager, parts) }));
  const steps = manager.nonZero(branches.find(({ delay }) => isInstant(delay))?.probabilities ?? ZERO);
  const timeless = manager.without(reached.states, manager.reach(timed, steps, encoding.bits, "backward"));
  for (const { states, delay } of instants) {
    const cause = "time stands still: only immediate transitions follow, for ever; give one of them a delay";
    reached.forbid(manager.and(timeless, states), delay.place, () => cause);
  }
  return { byAction: new Map([...byAction].map(([action, parts]) => [action, sumOf(manager, parts)])), branches };
}

function checkPriorities({ step }: Event, transitions: Transitions, reached: Reached): void {
  const { evaluator } = transitions;
  for (const { priority } of branchesOf(step).map(({ command }) => command)) {
    if (!priority) continue;
    const faulty = evaluator.manager.and(transitions.enabled(step), evaluator.undefinedIn(priority));
    reached.forbid(faulty, priority.place, () => `this priority ${UNDEFINED}`);
  }
}

/** Of branches that fire together. */
export function delayOf(branches: readonly Branch[]): DelayExpression {
  const [{ command }] = branches;
  const [delay, second] = branches.flatMap(({ update }) => update.delay ?? []);
  const rule = `exactly one of the commands that fire together on [${command.action}] must name a delay`;
  if (!delay) throw new InputError(`${rule}, as in 'after exp(1)', but none does`, command.place);
  if (second) throw new InputError(`${rule}, but this is the second`, second.place);
  return delay;
}
