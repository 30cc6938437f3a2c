// The files that the user opens.
import {
  companionsOf,
  decodeSource,
  InputError,
  isChainFile,
  listOf,
  MAX_SOURCE_LENGTH,
  refuseForeignFormat,
  type Source,
} from "@sojourn/models";
import { printable } from "@sojourn/report";
import { expand, tooLarge } from "./compression.js";
import { type Work, workOn } from "./work.js";

const PROPERTY_FILE = /\.(csl|pctl|props|prop|ltl)(\.gz)?$/i;
const COMPANION = /\.(sta|lab|srew|trew)(\.gz)?$/i;
const GZIP_MAGIC = [0x1f, 0x8b];

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_SOURCE_LENGTH) throw tooLarge(MAX_SOURCE_LENGTH);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return GZIP_MAGIC.every((byte, at) => bytes[at] === byte) ? expand(file, "gzip", MAX_SOURCE_LENGTH) : bytes;
}

async function read(file: File): Promise<Source> {
  const name = printable(file.name).replaceAll("\n", " ");
  const bytes = await bytesOf(file).catch((error) => {
    const cause = error instanceof InputError ? error.message : "is not a file that can be read";
    throw new InputError(`${name} cannot be opened: it ${cause}.`);
  });
  refuseForeignFormat(name, bytes);
  const source = decodeSource(name, bytes);
  if (source.text.includes("\0")) throw new InputError(`${name} cannot be opened: it is not a text.`);
  return source;
}

/** One model with what belongs to it, or properties, or both. */
export async function workFrom(files: readonly File[]): Promise<{ model?: Work; asked?: Partial<Work> }> {
  const sources = await Promise.all(files.map(read));
  const properties = sources.filter(({ name }) => PROPERTY_FILE.test(name));
  const others = sources.filter((source) => !properties.includes(source));
  const model = others.find(({ name }) => isChainFile(name)) ?? others.find(({ name }) => !COMPANION.test(name));
  const named = (name: string) => others.filter((source) => source.name === name);
  const parts = model ? [model, ...companionsOf(model.name, (name) => named(name).length > 0).flatMap(named)] : [];
  const strays = others.filter((source) => !parts.includes(source)).map(({ name }) => name);
  if (strays.length > 0) {
    const cause = model ? `cannot be opened with ${model.name}` : "must be opened together with the .tra file";
    throw new InputError(`${listOf(strays)} ${cause}.`);
  }
  const asked = { kind: "check", properties: properties.map(({ text }) => text).join("\n") } as const;
  return { model: model && workOn(parts), asked: properties.length > 0 ? asked : undefined };
}
