// From the steps of the reached states to the matrix that the model's type gives them.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { choicesIn, faultOfSum, probabilitiesOf, sumsToOne } from "../ir/choices.js";
import { valueIn } from "../ir/compiler.js";
import type { Command, Model } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { semantics } from "../ir/semantics.js";
import { proportion } from "./delays.js";
import type { Contents } from "./diagram-space.js";
import type { Round } from "./exploration.js";
import { sumOf } from "./folds.js";
import { embeddedChain } from "./semi-markov.js";
import type { Event } from "./transitions.js";

type Matrices = Pick<Contents, "rates" | "branches" | "actions" | "choices">;

export function matricesOf(model: Model, round: Round): Matrices {
  const { hasDelays, isDiscrete } = semantics[model.type];
  if (hasDelays) return embeddedChainOf(round);
  const commands = model.modules.flatMap(({ commands }) => commands);
  checkSums(
    commands.filter(({ probabilities }) => isDiscrete || probabilities),
    round,
  );
  return isDiscrete ? stepsOf(round) : ratesOf(round);
}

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

function stepsOf(round: Round): Matrices {
  const { manager, bits } = round.reached.encoding;
  const weights = ratesOf(round);
  const choices = manager.map(manager.rowSums(weights.rates, bits), choicesIn);
  if (choices === manager.nonZero(choices)) return weights;
  return { ...weights, rates: manager.apply(proportion, weights.rates, choices), choices };
}

const missesOne = (sum: number): number => Number(!sumsToOne(sum));

function checkSums(commands: readonly Command[], { transitions: { evaluator }, reached }: Round): void {
  const { manager } = evaluator;
  for (const command of commands) {
    const [enabled, probabilities] = [evaluator.holds(command.guard), probabilitiesOf(command)];
    const terms = probabilities.map((probability) => manager.times(enabled, evaluator.value(probability)));
    const faulty = manager.and(enabled, manager.map(sumOf(manager, terms), missesOne));
    reached.forbid(faulty, command.place, (state) =>
      faultOfSum(probabilities.reduce((sum, probability) => sum + valueIn(probability, state), 0)),
    );
  }
}

function embeddedChainOf({ transitions, events, reached }: Round): Matrices {
  const { byAction, branches } = embeddedChain(events, transitions, reached);
  const actions = new Map([...byAction].map(([action, matrix]) => [action, [matrix]]));
  return { rates: sumOf(reached.encoding.manager, [...byAction.values()]), branches, actions };
}
