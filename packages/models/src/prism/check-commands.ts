import type { Assignment, Command, DelayExpression, DelayFamily, Update, Variable } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import { type ModelType, semantics } from "../ir/semantics.js";
import { InputError } from "../ir/source.js";
import { literal } from "../ir/terms.js";
import type { Scope } from "./scope.js";
import type { CommandSyntax, DelaySyntax, UpdateSyntax } from "./syntax.js";

/** The module in which a command stands. */
interface Surroundings {
  readonly type: ModelType;
  readonly scope: Scope;
  readonly module: number;
  readonly variables: readonly Variable[];
  readonly indexOf: ReadonlyMap<string, number>;
}

const delayParameters: Record<DelayFamily, readonly string[]> = {
  exp: ["rate"],
  erlang: ["k", "rate"],
  gamma: ["shape", "rate"],
  uniform: ["a", "b"],
  det: ["d"],
  weibull: ["shape", "scale"],
  lognormal: ["mu", "sigma"],
  immediate: [],
};

const isDelayFamily = (name: string): name is DelayFamily => Object.hasOwn(delayParameters, name);

export function checkCommand(syntax: CommandSyntax, surroundings: Surroundings): Command {
  const { scope, type } = surroundings;
  const action = syntax.action ? scope.rename(syntax.action).text : "";
  if (syntax.priority && !semantics[type].hasDelays)
    throw new InputError("only an smp has priorities", syntax.priority.place);
  return {
    action,
    guard: scope.expression(syntax.guard, "bool", "a guard"),
    priority: syntax.priority ? scope.expression(syntax.priority, "int", "a priority") : undefined,
    updates: syntax.updates.map((update) => checkUpdate(update, action, surroundings)),
    place: syntax.place,
  };
}

function checkUpdate(syntax: UpdateSyntax, action: string, surroundings: Surroundings): Update {
  const { scope, type } = surroundings;
  const { title, branchValue, hasDelays } = semantics[type];
  if (syntax.delay && !hasDelays) {
    throw new InputError(`only an smp has delays; ${title} has ${branchValue}s`, syntax.delay.place);
  }
  if (!syntax.delay && hasDelays && action === "") {
    throw new InputError("this branch needs a delay, such as 'after exp(1)' or 'after immediate'", syntax.place);
  }
  return {
    rate: syntax.rate
      ? scope.expression(syntax.rate, "double", `a ${branchValue}`)
      : literal("double", 1, syntax.place),
    assignments: checkAssignments(syntax, action, surroundings),
    delay: syntax.delay ? checkDelay(syntax.delay, scope) : undefined,
  };
}

function checkAssignments(syntax: UpdateSyntax, action: string, surroundings: Surroundings): Assignment[] {
  const { scope, module, variables, indexOf } = surroundings;
  const assigned = new Set<number>();
  return syntax.assignments.map(({ name, value, place }) => {
    const { text } = scope.rename(name);
    const variable = indexOf.get(text);
    if (variable === undefined) {
      throw new InputError(`'${text}' is not a variable${suggest(text, indexOf.keys())}`, name.place);
    }
    const { module: owner, type } = variables[variable];
    if (owner === undefined && action !== "") {
      throw new InputError(`a command with an action, here [${action}], cannot set the global '${text}'`, name.place);
    }
    if (owner !== undefined && owner !== module) {
      throw new InputError(`'${text}' belongs to another module, and only that module can set it`, name.place);
    }
    if (assigned.has(variable)) throw new InputError(`'${text}' is set twice in this update`, name.place);
    assigned.add(variable);
    return { variable, value: scope.expression(value, type, `the new value of '${text}'`), place };
  });
}

function checkDelay({ name, parameters, parts, place }: DelaySyntax, scope: Scope): DelayExpression {
  const family = name.text;
  if (family === "mix") {
    if (parts.length === 0) throw new InputError("a mixture is written mix(p1 : D1, p2 : D2, ...)", place);
    const checked = parts.map(({ probability, delay }) => ({
      probability: scope.expression(probability, "double", "a probability"),
      delay: checkDelay(delay, scope),
    }));
    return { family, parts: checked, place };
  }
  if (!isDelayFamily(family)) {
    throw new InputError(`unknown delay '${family}'${suggest(family, Object.keys(delayParameters))}`, name.place);
  }
  const names = delayParameters[family];
  if (parameters.length !== names.length) {
    throw new InputError(`this delay is written ${family}${names.length ? `(${names.join(", ")})` : ""}`, place);
  }
  const checked = parameters.map((value, index) => scope.expression(value, "double", `${names[index]} of ${family}`));
  return { family, parameters: checked, place };
}
