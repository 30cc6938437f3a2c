// What can be told of a work without building its states: its names, its constants and its errors.
import { type Fault, faultOf, ModelText, pointsOf, without } from "@sojourn/library";
import {
  checkProperties,
  definedConstants,
  InputError,
  listOf,
  type Model,
  type ModelSyntax,
  parseProperties,
  undefinedConstants,
} from "@sojourn/models";
import { propertiesOf, sweepOf } from "../work/asking.js";
import { filesOf, textIn, type Work } from "../work/work.js";

export interface Name {
  readonly text: string;
  readonly kind: "variable" | "constant" | "formula" | "action" | "label" | "reward";
}

export interface Constant {
  readonly name: string;
  /** Whether the texts leave it without a value. */
  readonly isOpen: boolean;
}

export interface Inspection {
  /** Both are absent if the model cannot be read. */
  names?: readonly Name[];
  constants?: readonly Constant[];
  /** What keeps the model from being built. */
  fault?: Fault;
  /** The messages about single properties, beside which the others can be answered. */
  propertyErrors?: readonly string[];
}

const named = (kind: Name["kind"], texts: Iterable<string | undefined>): Name[] =>
  [...texts].flatMap((text) => (text ? { text, kind } : []));

/** These can be had while constants have no values. */
function namesWritten({ declarations }: ModelSyntax): Name[] {
  return declarations.flatMap((item) => {
    if (item.kind === "global") return named("variable", [item.variable.name.text]);
    if (item.kind === "rewards") return named("reward", [item.name?.text]);
    if (item.kind !== "module") return "value" in item ? named(item.kind, [item.name.text]) : [];
    const variables = item.variables.map(({ name }) => name.text);
    const actions = item.commands.map(({ action }) => action?.text);
    return [...named("variable", variables), ...named("action", actions)];
  });
}

/** These include what renaming makes, and what other formats declare. */
function namesChecked({ variables, labels, rewards }: Model): Name[] {
  const names = (items: readonly { readonly name: string | undefined }[]) => items.map(({ name }) => name);
  return [...named("variable", names(variables)), ...named("label", labels.keys()), ...named("reward", names(rewards))];
}

const distinct = <Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];

/** A property may use a constant without declaring it, so each name that nothing declares is taken for one. */
function constantsOf(work: Work, syntax: ModelSyntax): Constant[] {
  const properties = work.kind === "check" ? [parseProperties(propertiesOf(work).properties)] : [];
  const texts = [syntax, ...properties];
  const words = new Set(filesOf(work).flatMap(({ text }) => text.replace(/"[^"\n]*"|\/\/.*/g, "").match(/\w+/g) ?? []));
  const undeclared = properties.flatMap(({ names, declarations }) => {
    const own = declarations.map((item) => item.kind !== "fault" && item.name?.text);
    return [...names].filter((name) => !words.has(name) && !own.includes(name));
  });
  const open = [...texts.flatMap(undefinedConstants).map(({ name }) => name), ...undeclared];
  const defined = texts.flatMap(definedConstants).map(({ name }) => ({ name, isOpen: false }));
  return distinct([...open.map((name) => ({ name, isOpen: true })), ...defined], ({ name }) => name);
}

const noFiles = (): never => {
  throw new Error("The page has every file as text.");
};

/** Checks the model at the first point of its sweep. `found` fills as far as that gets. */
export function checkWork(work: Work, found: Inspection = {}, maxMemory?: number) {
  const text = new ModelText(filesOf(work));
  const written = namesWritten(text.syntax);
  const keyOf = ({ kind, text }: Name) => `${kind} ${text}`;
  found.names = distinct(written, keyOf);
  found.constants = constantsOf(work, text.syntax);
  const missing = undefinedConstants(text.syntax).flatMap(({ name }) =>
    textIn(work.constants, name).trim() ? [] : name,
  );
  if (missing.length > 0) throw new InputError(`Give ${listOf(missing)} a value, or a range such as 1:10.`);
  const [point] = pointsOf(sweepOf(work, found.constants));
  const binding = text.bind(point, work.kind === "check" ? propertiesOf(work) : undefined);
  const subject = binding.check({ chunksOf: noFiles, maxMemory });
  found.names = distinct([...written, ...namesChecked("model" in subject ? subject.model : subject)], keyOf);
  return { subject, point, binding };
}

export function inspect(work: Work): Inspection {
  const found: Inspection = {};
  try {
    const { subject, point, binding } = checkWork(work, found);
    if (binding.question?.kind !== "check") return found;
    const model = "model" in subject ? subject.model : subject;
    const syntax = parseProperties(binding.question.properties);
    const properties = checkProperties(syntax, model, without(point, binding.constants));
    return { ...found, propertyErrors: properties.flatMap((one) => ("error" in one ? one.error.message : [])) };
  } catch (error) {
    return { ...found, fault: faultOf(error) };
  }
}
