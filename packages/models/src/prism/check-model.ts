import type { Expression, Model, RewardStructure, Variable } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import { InputError } from "../ir/source.js";
import { checkCommand } from "./check-commands.js";
import { checkSystem } from "./check-system.js";
import { checkGiven } from "./constants.js";
import { type GivenConstants, Namespace, plain, refuseQuery, Scope } from "./scope.js";
import {
  type CopySyntax,
  type ModelSyntax,
  type ModuleSyntax,
  type Name,
  ofKind,
  type RewardsSyntax,
  type VariableSyntax,
} from "./syntax.js";

/** `constants` must give a value to each constant that the model leaves undefined, and may override the others. */
export function checkModel(syntax: ModelSyntax, constants: GivenConstants = {}): Model {
  const { declarations } = syntax;
  const type = modelType(syntax);
  checkGiven(syntax, constants);
  const names = new Namespace(constants, refuseQuery);
  const scope = new Scope(names);
  const definitions = ofKind(declarations, "constant", "formula");
  const labels = ofKind(declarations, "label");
  for (const definition of [...definitions, ...labels]) names.declare(definition.name, definition);

  const instances = instantiate(syntax, scope, names);
  const declared = [
    ...ofKind(declarations, "global").map(({ variable }) => ({ variable, scope, module: undefined })),
    ...instances.flatMap(({ body, scope }, module) => body.variables.map((variable) => ({ variable, scope, module }))),
  ];
  declared.forEach(({ variable, scope }, index) => {
    const name = scope.rename(variable.name);
    const type = variable.range === "bool" ? "bool" : "int";
    names.declare(name, { kind: "term", term: { kind: "variable", type, index, place: name.place } });
  });

  // In the order of the text, a long series of definitions that each use the one before never nests.
  const define = (items: typeof definitions | typeof labels): Map<string, Expression> =>
    new Map(items.map((item) => [item.name.text, plain(scope.define(item, item.name.place), "a definition")]));
  const defined = { definitions: define(definitions), labels: define(labels) };
  const variables = declared.map(({ variable, scope, module }) => checkVariable(variable, scope, module));
  const indexOf = new Map(variables.map(({ name }, index) => [name, index]));
  const modules = instances.map(({ name, body, scope }, module) => ({
    name,
    commands: body.commands.map((command) => checkCommand(command, { type, scope, module, variables, indexOf })),
  }));
  const { composition, actions } = checkSystem(syntax, modules);
  const initialStates = checkInitialStates(syntax, declared, scope);
  const rewards = checkRewards(ofKind(declarations, "rewards"), actions, scope);
  return { type, variables, modules, composition, initialStates, rewards, ...defined };
}

function modelType({ declarations, place }: ModelSyntax): Model["type"] {
  const [first, second] = ofKind(declarations, "type");
  if (declarations.length === 0) throw new InputError("the model is empty", place);
  if (!first)
    throw new InputError("the model names no type, which makes it an mdp; start it with ctmc, dtmc or smp", place);
  if (second) throw new InputError("the model type is given twice", second.place);
  return first.type;
}

/** A module's text, with the scope in which to read it. */
interface Instance {
  readonly name: string;
  readonly body: ModuleSyntax;
  readonly scope: Scope;
}

function instantiate({ declarations, place }: ModelSyntax, scope: Scope, names: Namespace): Instance[] {
  const modules = new Map<string, ModuleSyntax | CopySyntax>();
  for (const module of ofKind(declarations, "module", "copy")) {
    const { text, place } = module.name;
    if (modules.has(text)) throw new InputError(`there is already a module '${text}'`, place);
    modules.set(text, module);
  }
  if (modules.size === 0) throw new InputError("the model has no module", place);
  return [...modules].map(([name, module]) => {
    if (module.kind === "module") return { name, body: module, scope };
    const { text, place } = module.base;
    const body = modules.get(text);
    if (!body) throw new InputError(`unknown module '${text}'${suggest(text, modules.keys())}`, place);
    if (body.kind === "copy") throw new InputError(`'${text}' is itself a copy; rename the original module`, place);
    return { name, body, scope: scope.renamed(checkRenaming(module, body, names)) };
  });
}

function checkRenaming(copy: CopySyntax, body: ModuleSyntax, names: Namespace): Map<string, Name> {
  const renaming = new Map<string, Name>();
  for (const { from, to } of copy.substitutions) {
    if (renaming.has(from.text)) throw new InputError(`'${from.text}' is renamed twice`, from.place);
    if (names.plain.get(from.text)?.kind === "formula") {
      throw new InputError(`the formula '${from.text}' cannot be renamed; rename the names inside it`, from.place);
    }
    renaming.set(from.text, to);
  }
  const kept = body.variables.find(({ name }) => !renaming.has(name.text));
  if (kept) throw new InputError(`this copy must rename the variable '${kept.name.text}'`, copy.name.place);
  return renaming;
}

function checkVariable(syntax: VariableSyntax, scope: Scope, module: number | undefined): Variable {
  const { text: name, place } = scope.rename(syntax.name);
  const { range } = syntax;
  const type = range === "bool" ? "bool" : "int";
  const [low, high] =
    typeof range === "object"
      ? [range.low, range.high].map((limit) => scope.constant(limit, "int", `a bound of '${name}'`))
      : { bool: [0, 1], int: [-Infinity, Infinity] }[range];
  if (low > high) throw new InputError(`the range of '${name}', [${low}..${high}], is empty`, place);
  if (!syntax.initial) return { name, type, low, high, initial: range === "int" ? 0 : low, module, place };
  const initial = scope.constant(syntax.initial, type, `the initial value of '${name}'`);
  if (initial < low || initial > high) {
    const cause = `the initial value of '${name}', ${initial}, is outside its range [${low}..${high}]`;
    throw new InputError(cause, syntax.initial.place);
  }
  return { name, type, low, high, initial, module, place };
}

function checkInitialStates(
  { declarations }: ModelSyntax,
  declared: readonly { readonly variable: VariableSyntax }[],
  scope: Scope,
): Expression | undefined {
  const [block, second] = ofKind(declarations, "init");
  if (!block) return undefined;
  if (second) throw new InputError("there is already an init ... endinit; join the two with &", second.place);
  for (const { variable } of declared) {
    if (!variable.initial) continue;
    throw new InputError("with init ... endinit, a variable cannot have its own initial value", variable.initial.place);
  }
  return scope.expression(block.condition, "bool", "the initial condition");
}

function checkRewards(structures: RewardsSyntax[], actions: ReadonlySet<string>, scope: Scope): RewardStructure[] {
  const taken = new Set<string>();
  return structures.map(({ name, items, place }) => {
    if (name && taken.has(name.text)) throw new InputError(`there is already a reward "${name.text}"`, name.place);
    if (name) taken.add(name.text);
    const checked = items.map(({ action, guard, value, place }) => {
      if (action?.text && !actions.has(action.text)) {
        throw new InputError(`unknown action '${action.text}'${suggest(action.text, actions)}`, action.place);
      }
      return {
        action: action?.text,
        guard: scope.expression(guard, "bool", "a guard"),
        value: scope.expression(value, "double", "a reward"),
        place,
      };
    });
    return { name: name?.text, items: checked, place };
  });
}
