// The models of `examples`. Each has a comment with a command line, which gives it its question.
import { flagOf } from "@sojourn/report";
import { constantTexts } from "./asking.js";
import { type Field, forms, isSwitch, methodField, optionFields } from "./forms.js";
import { KINDS, type Texts, type Work, workOn } from "./work.js";

export interface Example {
  /** The first sentence of its opening comment, up to a colon. */
  readonly title: string;
  readonly work: Work;
}

const COMMAND = /^\/\/ \$ sojourn (.*)|"comment": "\$ sojourn ([^"]*)"/m;
const TITLE = /(?:^\/\/ |"description": ")(.*?)(?:[:,"]|\. |\.?$)/m;

const wordsOf = (line: string) =>
  Array.from(line.matchAll(/'([^']*)'|"([^"]*)"|\S+/g), ([word, single, double]) => single ?? double ?? word);

function workOf(name: string, text: string, line: string, files: Texts): Work {
  const [command, , ...words] = wordsOf(line);
  const after = (...flags: string[]) => words.filter((_, at) => flags.includes(words[at - 1]));
  const switched = (name: string) => ["true", "false"].find((value) => words.includes(flagOf(name, value)));
  const textOf = (field: Field) => (isSwitch(field) ? switched(field.name) : after(flagOf(field.name))[0]);
  const textsOf = (fields: readonly Field[]): Texts =>
    Object.fromEntries(fields.map((field) => [field.name, textOf(field)]).filter(([, text]) => text));
  const kind = KINDS.find((kind) => kind === command) ?? "steady";
  const propertyFile = files[words[0]?.replace("examples/", "")];
  const work = {
    ...workOn([{ name, text }]),
    kind,
    properties: propertyFile ?? after("-p", "--property").join("\n"),
    constants: constantTexts(after("-c", "--const").join(",")),
    forms: { [kind]: textsOf([...forms[kind].fields, ...methodField(kind)]) },
  };
  return { ...work, options: textsOf(optionFields(work)) };
}

/** `files` has the texts of the folder, by their names. */
export function examplesIn(files: Texts): Example[] {
  return Object.entries(files).flatMap(([name, text]) => {
    const command = COMMAND.exec(text);
    if (!command) return [];
    const { 1: comment, 2: inJani, index } = command;
    const model = comment ? `${text.slice(0, index).trimEnd()}\n` : text;
    return { title: TITLE.exec(text)?.[1] ?? "", work: workOf(name, model, comment ?? inJani, files) };
  });
}

const BLANK = `ctmc

module machine
  up : bool init true;
  [] up -> 0.01 : (up' = false);
  [] !up -> 1 : (up' = true);
endmodule

label "available" = up;
`;

export const blank: Example = { title: "A few lines to start from", work: workOn([{ name: "new.sm", text: BLANK }]) };
