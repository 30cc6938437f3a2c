// From the texts of the work to a job, and to the command line that asks the same.
import type { Question } from "@sojourn/checker";
import type { Job, Sweep } from "@sojourn/library";
import { InputError, isJani } from "@sojourn/models";
import { flagOf, parseConstants, parseList, parseNumber, printable, ValueError } from "@sojourn/report";
import { type Field, forms, isSwitch, methodField, optionFields } from "./forms.js";
import { filesOf, PROPERTIES, type Texts, textIn, type Work } from "./work.js";

/** Tables and plots are made on the page's own thread, which more would hold up. */
export const MOST_POINTS = 20_000;

/** Each field of the question that is filled in. */
function filledIn(work: Work): [field: Field, text: string][] {
  const withTexts = (fields: readonly Field[], texts?: Texts) =>
    fields.map((field): [Field, string] => [field, textIn(texts, field.name).trim()]);
  const own = withTexts([...forms[work.kind].fields, ...methodField(work.kind)], work.forms[work.kind]);
  return [...own, ...withTexts(optionFields(work), work.options)].filter(([, text]) => text !== "");
}

/** A parser's message does not say whose value it is about. */
function about<Value>(subject: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    throw error instanceof ValueError ? new InputError(`${subject}: ${error.message}`) : error;
  }
}

function valueIn(field: Field, text: string) {
  const { type, label } = field;
  if (type === "list") return about(label, () => parseList(text));
  if (type === "number") return about(label, () => parseNumber(text));
  return isSwitch(field) ? text === "true" : text;
}

/** The constants that the model or its question knows. The work may hold values for others. */
type Known = readonly { readonly name: string }[];

function assignmentsOf({ constants }: Work, known: Known): [name: string, text: string][] {
  return known.flatMap(({ name }) => {
    const text = textIn(constants, name).trim();
    return text ? [[name, text]] : [];
  });
}

export function sweepOf(work: Work, known: Known): Sweep {
  return assignmentsOf(work, known).reduce<Sweep>(
    (sweep, [name, text]) => about(name, () => parseConstants(`${name}=${text}`, sweep)),
    new Map(),
  );
}

/** Without any, a JANI model is asked its own. */
export function propertiesOf({ name, model, properties: text }: Work): Question & { kind: "check" } {
  const isOwn = text.trim() === "" && isJani({ name, text: model });
  return { kind: "check", properties: isOwn ? [] : [{ name: PROPERTIES, text }] };
}

function valuesFor(work: Work, target: Field["target"]) {
  const fields = filledIn(work).filter(([field]) => field.target === target);
  return Object.fromEntries(fields.map(([field, text]) => [field.name, valueIn(field, text)]));
}

/** A job that only builds the model. It has still to be checked. */
export function buildingOf(work: Work): Omit<Job, "points"> {
  return { ...valuesFor(work, "job"), files: filesOf(work), settings: {} };
}

/** It has still to be checked. */
export function jobOf(work: Work): Omit<Job, "points"> {
  const { kind } = work;
  const missing = forms[kind].fields.find(
    ({ name, isRequired }) => isRequired && !textIn(work.forms[kind], name).trim(),
  );
  if (missing) throw new InputError(`Fill in the field “${missing.label}”.`);
  const asked = kind === "check" ? propertiesOf(work) : valuesFor(work, undefined);
  return {
    ...buildingOf(work),
    ...(kind === "trace"
      ? { trace: asked as Job["trace"], mostSteps: MOST_POINTS }
      : { question: { ...asked, kind } as Question }),
    settings: valuesFor(work, "settings"),
    explain: true,
  };
}

/** As a POSIX shell reads it. */
function quoted(word: string): string {
  return /^[\w.,:/+][\w.,:/+=-]*$/.test(word) ? word : `'${printable(word).replaceAll("'", "'\\''")}'`;
}

export function commandLineOf(work: Work, known: Known): string {
  const constants = assignmentsOf(work, known).map((assignment) => assignment.join("="));
  const properties = work.properties.replace(/("[^"\n]*")|\/\/.*/g, "$1").replace(/\s*\n\s*/g, "\n");
  return [
    `sojourn ${work.kind} ${quoted(work.name.replace(/^-/, "./-"))}`,
    ...(constants.length > 0 ? [`-c ${quoted(constants.join(","))}`] : []),
    ...(work.kind === "check" && properties.trim() ? [`-p ${quoted(properties.trim())}`] : []),
    ...filledIn(work).map(([field, text]) =>
      isSwitch(field) ? flagOf(field.name, String(text === "true")) : `${flagOf(field.name)} ${quoted(text)}`,
    ),
  ].join(" ");
}

/** The texts of the fields for what follows `-c`. */
export function constantTexts(list: string): Texts {
  const assignments = list.split(/(?:^|,)\s*([A-Za-z_]\w*)\s*=/).slice(1);
  return Object.fromEntries(assignments.flatMap((name, at) => (at % 2 === 0 ? [[name, assignments[at + 1]]] : [])));
}
