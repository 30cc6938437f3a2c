// All that the user has typed. Links and the browser's storage hold it, so a change of its form needs a new version.
import { InputError, type Source } from "@sojourn/models";
import * as v from "valibot";

export const KINDS = ["steady", "check", "transient", "performability", "passage", "trace"] as const;
export type Kind = (typeof KINDS)[number];

const VERSION = 1;
/** The name under which messages refer to the properties. */
export const PROPERTIES = "properties";

const texts = v.record(v.string(), v.string());
const fileName = v.pipe(v.string(), v.regex(/^\P{Cc}+$/u));
/** An editor counts a line's end as one character. */
const lines = v.pipe(
  v.string(),
  v.transform((text) => text.replace(/\r\n?/g, "\n")),
);

export const workSchema = v.object({
  name: fileName,
  model: lines,
  /** The files that lie beside a `.tra`. */
  companions: v.array(v.object({ name: fileName, text: v.string() })),
  properties: lines,
  kind: v.picklist(KINDS),
  constants: texts,
  /** The form of each kind of question, by the names of the library's settings. */
  forms: v.record(v.picklist(KINDS), texts),
  /** The settings that all kinds share. */
  options: texts,
});

export type Work = Readonly<v.InferOutput<typeof workSchema>>;
export type Texts = Work["options"];

export function workOn([{ name, text }, ...companions]: readonly Source[]): Work {
  return { name, model: text, companions, properties: "", kind: "steady", constants: {}, forms: {}, options: {} };
}

export function filesOf({ name, model, companions }: Work): Source[] {
  return [{ name, text: model }, ...companions];
}

/** A constant may be called `toString`. */
export function textIn(texts: Texts | undefined, name: string): string {
  return texts && Object.hasOwn(texts, name) ? texts[name] : "";
}

export function pack(content: object): string {
  return JSON.stringify({ version: VERSION, ...content });
}

/** The message of its `InputError` completes "it". */
export function unpack<Content>(schema: v.GenericSchema<unknown, Content>, text: string): Content {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), v.looseObject({ version: v.number() })), text);
  if (parsed.success && parsed.output.version > VERSION) throw new InputError("was made by a later version of Sojourn");
  const { success, output } = v.safeParse(schema, parsed.output);
  if (parsed.success && success) return output;
  throw new InputError("is damaged");
}
