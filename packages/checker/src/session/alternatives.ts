// A refusal for size names simulation as the way on, but only where that would not be refused in its turn.
import type { Refusal } from "@sojourn/bdd";
import type { Formula, Model } from "@sojourn/models";
import { canSimulate } from "../backends/index.js";
import type { Draft } from "../core/index.js";

const SIZE_REASONS: readonly (Refusal["reason"] | undefined)[] = ["memory", "memory-limit", "size"];

export function refusalWithSimulation<Own extends Partial<Refusal>>(
  refusal: Own,
  model: Model,
  formula?: Formula,
): Own {
  const { reason, method, setting, alternatives = [] } = refusal;
  // A truncation that has spent its work asks for more time.
  const isTooLarge = SIZE_REASONS.includes(reason) || setting === "timeLimit";
  if (!isTooLarge || method === "simulation" || !canSimulate(model, formula)) return refusal;
  return { ...refusal, alternatives: [...alternatives, "simulation"] };
}

export function rowWithSimulation(row: Draft, model: Model, formula?: Formula): Draft {
  return "failure" in row ? { ...row, failure: refusalWithSimulation(row.failure, model, formula) } : row;
}
