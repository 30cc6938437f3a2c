// What can be told of a work without building its states: its names, its constants and its errors.
import { type Fault, faultOf, ModelText, pointsOf, without } from "@sojourn/library";
import {
  checkProperties,
  definedConstants,
  InputError,
  isChainFile,
  isJani,
  listOf,
  type Model,
  type ModelSyntax,
  parseProperties,
  semantics,
  undefinedConstants,
} from "@sojourn/models";
import { buildingOf, propertiesOf, sweepOf } from "../work/asking.js";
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
  /** Whether time goes in steps. Absent if the model cannot be checked. */
  isDiscrete?: boolean;
  /** What keeps the model from being built. */
  fault?: Fault;
  /** The messages about single properties, beside which the others can be answered. */
  propertyErrors?: readonly string[];
}

/** The variable of a chain whose files name none. */
const STATE_NUMBER = "x";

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
  const [model] = filesOf(work);
  // JANI has its names in quotes.
  const code = isJani(model)
    ? model.text
    : filesOf(work)
        .map(({ text }) => text.replace(/"[^"\n]*"|\/\/.*/g, ""))
        .join(" ");
  const words = new Set(code.match(/\w+/g));
  const undeclared = properties.flatMap(({ names, declarations }) => {
    const own = declarations.map((item) => item.kind !== "fault" && item.name?.text);
    return [...names].filter(
      (name) => !words.has(name) && !own.includes(name) && !(isChainFile(work.name) && name === STATE_NUMBER),
    );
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
  try {
    const [point] = pointsOf(sweepOf(work, found.constants));
    const binding = text.bind(point, work.kind === "check" ? propertiesOf(work) : undefined);
    const { type, transpose } = buildingOf(work);
    const subject = binding.check({ type, transpose, maxMemory, chunksOf: noFiles });
    const model = "model" in subject ? subject.model : subject;
    found.names = distinct([...written, ...namesChecked(model)], keyOf);
    found.isDiscrete = semantics[model.type].isDiscrete;
    return { subject, model, point, binding };
  } catch (error) {
    // The model's own message would advise a flag.
    const missing = undefinedConstants(text.syntax).filter(({ name }) => !textIn(work.constants, name).trim());
    if (!(error instanceof InputError) || missing.length === 0) throw error;
    throw new InputError(`Give ${listOf(missing.map(({ name }) => name))} a value, or a range such as 1:10.`);
  }
}

export function inspect(work: Work): Inspection {
  const found: Inspection = {};
  try {
    const { model, point, binding } = checkWork(work, found);
    if (binding.question?.kind !== "check") return found;
    const syntax = parseProperties(binding.question.properties);
    const properties = checkProperties(syntax, model, without(point, binding.constants));
    return { ...found, propertyErrors: properties.flatMap((one) => ("error" in one ? one.error.message : [])) };
  } catch (error) {
    return { ...found, fault: faultOf(error) };
  }
}
