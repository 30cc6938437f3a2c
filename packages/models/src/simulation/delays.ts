// Code that draws the delay of a semi-Markov transition.
import { valueIn } from "../ir/compiler.js";
import type { Branch } from "../ir/composition.js";
import type { DelayExpression, DelayFamily } from "../ir/model.js";
import { InputError } from "../ir/source.js";
import { faultOfDelay, faultOfMixture, MIXTURE_TOLERANCE } from "../symbolic/delays.js";
import { delayOf } from "../symbolic/semi-markov.js";
import type { Checks } from "./checks.js";
import { Block, type Dependencies } from "./code.js";

/** What the parameters must satisfy, and the draw. */
const families: Record<DelayFamily, (a: string, b: string) => [rule: string, draw: string]> = {
  exp: (rate) => [`${rate} > 0`, `random.exponential() / ${rate}`],
  erlang: (k, rate) => [`${k} % 1 === 0 && ${k} >= 1 && ${rate} > 0`, `random.gamma(${k}) / ${rate}`],
  gamma: (shape, rate) => [`${shape} > 0 && ${rate} > 0`, `random.gamma(${shape}) / ${rate}`],
  uniform: (a, b) => [`${a} >= 0 && ${a} <= ${b}`, `${a} + (${b} - ${a}) * random.uniform()`],
  det: (length) => [`${length} >= 0`, length],
  weibull: (shape, scale) => [`${shape} > 0 && ${scale} > 0`, `${scale} * random.exponential() ** (1 / ${shape})`],
  lognormal: (mu, sigma) => [`${sigma} > 0`, `Math.exp(${mu} + ${sigma} * random.normal())`],
  immediate: () => ["true", "0"],
};

/** A block that returns the delay of branches that fire together. */
export function delayCode(branches: readonly Branch[], dependencies: Dependencies, checks: Checks): string {
  function blockOf(delay: DelayExpression): Block {
    const block = new Block(dependencies);
    const expressions = delay.family === "mix" ? delay.parts.map(({ probability }) => probability) : delay.parameters;
    const values = expressions.map((expression) => block.value(expression));
    const demand = (rules: readonly string[], fault: (values: number[]) => string): void => {
      const cause = (state: readonly number[]) => fault(expressions.map((one) => valueIn(one, state)));
      block.add(`if (!(${rules.join(" && ")})) ${checks.failure(delay.place, cause)}`);
    };
    if (delay.family === "mix") {
      const { total, position } = block.draw(values);
      demand([...values.map((one) => `${one} >= 0`), `Math.abs(${total} - 1) <= ${MIXTURE_TOLERANCE}`], faultOfMixture);
      const parts = delay.parts.map((part, at) => `case ${at}: ${blockOf(part.delay)}`);
      block.add(`switch (${position}) { ${parts.join("\n")} }`);
      return block;
    }
    const { family } = delay;
    const [rule, draw] = families[family](values[0], values[1]);
    demand([rule, ...values.map((one) => `Number.isFinite(${one})`)], (parameters) =>
      faultOfDelay({ family, parameters }),
    );
    block.add(`return ${draw};`);
    return block;
  }
  try {
    return `${blockOf(delayOf(branches))}`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Branches without a delay, or with two, are at fault only if they fire.
    return `{ ${checks.site(() => {
      throw error;
    })} }`;
  }
}
