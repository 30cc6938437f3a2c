// Work in the fragment of an address, which a browser sends to no server: JSON, deflated, in base64url.
import { InputError, MAX_SOURCE_LENGTH } from "@sojourn/models";
import * as v from "valibot";
import { expand } from "./compression.js";
import { pack, unpack, type Work, workSchema } from "./work.js";

const PREFIX = "#work=";

export const isLink = (fragment: string): boolean => fragment.startsWith(PREFIX);

/** Of the forms, only that of the question goes in. */
export async function fragmentOf(work: Work): Promise<string> {
  const text = pack({ work: { ...work, forms: { [work.kind]: work.forms[work.kind] } } });
  const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function bytesOf(base64url: string): Uint8Array<ArrayBuffer> {
  try {
    const characters = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
    return Uint8Array.from(characters, (character) => character.charCodeAt(0));
  } catch {
    throw new InputError("is damaged or cut short");
  }
}

export async function workIn(fragment: string): Promise<Work> {
  try {
    const bytes = await expand(new Blob([bytesOf(fragment.slice(PREFIX.length))]), "deflate", MAX_SOURCE_LENGTH);
    return unpack(v.object({ work: workSchema }), new TextDecoder().decode(bytes)).work;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`The link cannot be opened: it ${error.message}.`) : error;
  }
}
