// The shape of a JANI document (jani-spec.org). Expressions nest too deeply for a schema, and are checked as they are read.
import * as v from "valibot";
import { suggest } from "../ir/names.js";
import { InputError } from "../ir/source.js";
import { refuseExtensionOf } from "./extensions.js";
import { isObject, type JsonPlace } from "./json.js";

/** A transient variable that has this member gives its label or reward structure another name than its own. */
export const SHOWN_NAME = "x-sojourn-name";

/** A member that is not known would be a misspelt one, unless its name begins with `x-`. */
function object<Entries extends v.ObjectEntries>(entries: Entries) {
  const isIgnored = (key: string): boolean => key.startsWith("x-") && !(key in entries);
  const known = (input: unknown) =>
    isObject(input) && Object.keys(input).some(isIgnored)
      ? Object.fromEntries(Object.entries(input).filter(([key]) => !isIgnored(key)))
      : input;
  const hint = ({ input }: v.StrictObjectIssue) =>
    typeof input === "string" ? suggest(input, Object.keys(entries)) : "";
  return v.pipe(
    v.unknown(),
    v.transform(known),
    v.strictObject({ ...entries, comment: v.optional(v.unknown()) }, hint),
  );
}

const list = <Item extends v.GenericSchema>(item: Item) => v.optional(v.array(item));
const some = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.nonEmpty());

function build() {
  const name = v.string();
  const flag = v.optional(v.boolean());
  const expression = v.unknown();
  const maybe = v.optional(expression);
  const wrapped = v.optional(object({ exp: expression }));
  const basicType = v.picklist(["bool", "int", "real"]);
  const boundedType = object({
    kind: v.literal("bounded"),
    base: v.picklist(["int", "real"]),
    "lower-bound": maybe,
    "upper-bound": maybe,
  });
  const type = v.lazy((input) => (isObject(input) ? boundedType : basicType));
  const variables = list(
    object({ name, type, transient: flag, "initial-value": maybe, [SHOWN_NAME]: v.optional(name) }),
  );
  const functions = list(object({ name, type, parameters: v.array(object({ name, type })), body: expression }));
  const assignment = object({ ref: name, value: expression, index: v.optional(v.pipe(v.number(), v.integer())) });
  const edge = object({
    location: name,
    action: v.optional(name),
    rate: wrapped,
    guard: wrapped,
    destinations: some(object({ location: name, probability: wrapped, assignments: list(assignment) })),
  });
  const automaton = object({
    name,
    variables,
    functions,
    "restrict-initial": wrapped,
    locations: some(object({ name, "transient-values": list(object({ ref: name, value: expression })) })),
    "initial-locations": some(name),
    edges: v.array(edge),
  });
  const document = object({
    "jani-version": v.literal(1),
    name: v.optional(name),
    metadata: maybe,
    type: name,
    features: list(name),
    actions: list(object({ name })),
    constants: list(object({ name, type, value: maybe })),
    variables,
    functions,
    "restrict-initial": wrapped,
    properties: list(object({ name, expression })),
    automata: some(automaton),
    system: object({
      elements: some(object({ automaton: name, "input-enable": list(name) })),
      syncs: list(object({ synchronise: v.array(v.nullable(name)), result: v.nullish(name) })),
    }),
  });

  const interval = object({ lower: maybe, "lower-exclusive": flag, upper: maybe, "upper-exclusive": flag });
  const accumulate = v.array(v.picklist(["steps", "time", "exit"]));
  const bounds = {
    op: name,
    "step-bounds": v.optional(interval),
    "time-bounds": v.optional(interval),
    "reward-bounds": list(object({ exp: expression, accumulate, bounds: interval })),
  };
  const mean = { op: name, exp: expression, accumulate: v.optional(accumulate) };
  const fun = v.picklist(["values", "min", "max", "sum", "avg", "count", "∀", "∃", "argmin", "argmax"]);
  return {
    document,
    filter: object({ op: name, fun, values: expression, states: expression }),
    quantifier: object({ op: name, exp: expression }),
    longRun: object(mean),
    expectation: object({
      ...mean,
      reach: maybe,
      "step-instant": maybe,
      "time-instant": maybe,
      "reward-instants": maybe,
    }),
    unaryPath: object({ ...bounds, exp: expression }),
    binaryPath: object({ ...bounds, left: expression, right: expression }),
  };
}

type Schemas = ReturnType<typeof build>;
export type Shape<Name extends keyof Schemas> = v.InferOutput<Schemas[Name]>;

export type Document = Shape<"document">;
export type Automaton = Document["automata"][number];
export type VariableDeclaration = NonNullable<Document["variables"]>[number];
export type FunctionDeclaration = NonNullable<Document["functions"]>[number];
export type DeclaredType = VariableDeclaration["type"];

let schemas: Schemas | undefined;

/** Throws an `InputError` at the first fault. */
export function validated<Name extends keyof Schemas>(name: Name, value: unknown, place: JsonPlace): Shape<Name> {
  schemas ??= build();
  const { issues } = v.safeParse(schemas[name], value, { abortEarly: true });
  if (!issues) return value as Shape<Name>;
  const [{ type, path = [], expected, received, input, message }] = issues;
  const keys = path.map(({ key }) => key as string | number);
  const [key, at] = [String(keys.at(-1)), place.at(...keys)];
  const isStray = type === "strict_object" && expected === "never";
  if (isStray || key === "kind") refuseExtensionOf(input, at);
  if (isStray) throw new InputError(`'${key}' is not known here${message}`, at);
  if (input === undefined) throw new InputError(`'${key}' is missing`, at);
  if (type === "non_empty") throw new InputError("this list must not be empty", at);
  throw new InputError(`expected ${described(expected ?? "a whole number")}, but found ${described(received)}`, at);
}

const kinds = new Map([
  ["Object", "an object"],
  ["Array", "a list"],
  ["string", "a string"],
  ["number", "a number"],
  ["boolean", "true or false"],
]);

const described = (text: string): string =>
  kinds.get(text) ?? text.replace(/^\((.*)\)$/, "$1").replaceAll(" | ", " or ");
