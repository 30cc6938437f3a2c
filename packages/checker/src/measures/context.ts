// What every kind of question is answered with, and the checks of the lists that several of them have.
import { InputError, type Model, semantics } from "@sojourn/models";
import type { Numerics } from "../backends/index.js";
import type { Observed } from "../reduction/index.js";

export interface QuestionContext {
  readonly model: Model;
  /**
   * Of the smallest chain that is found to keep what is observed, and without that of the whole chain. It builds the
   * state space, so a question checks its own input first.
   */
  readonly numerics: (observed?: Observed) => Numerics;
}

interface Lists {
  readonly times?: readonly number[];
  readonly quantiles?: readonly number[];
  readonly bounds?: readonly number[];
}

export function checkLists({ times, quantiles, bounds }: Lists, { type }: Model): void {
  checkAll(times, (time) => time >= 0 && time < Infinity, "a time must be finite and not negative");
  if (semantics[type].isDiscrete) {
    checkAll(
      times,
      Number.isSafeInteger,
      `a time in ${semantics[type].title} must be a whole number of steps below 2^53`,
    );
  }
  checkAll(quantiles, (level) => level > 0 && level < 1, "the level of a quantile must be above 0 and below 1");
  checkAll(bounds, Number.isFinite, "a bound must be finite");
}

function checkAll(values: readonly number[] | undefined, holds: (value: number) => boolean, rule: string): void {
  const faulty = values?.find((value) => !holds(value));
  if (faulty !== undefined) throw new InputError(`${rule}, but one is ${faulty}`);
}
