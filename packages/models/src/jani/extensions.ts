// The extensions of JANI that we have, and the names of those that we lack.
import { InputError, type Place } from "../ir/source.js";

const SUPPORTED = ["derived-operators", "functions", "state-exit-rewards"];

/** What shows that a document uses an extension: an operator, a member, or a kind of type. */
// biome-ignore format: a row per extension
const LACKING: Readonly<Record<string, string>> = {
  "arrays": "aa av ac array",
  "datatypes": "da dv oa ov empty datatype datatypes option",
  "edge-priorities": "priority",
  "hyperbolic-functions": "sinh cosh tanh coth sech csch asinh acosh atanh acoth asech acsch",
  "named-expressions": "name",
  "nondet-selection": "nondet",
  "tradeoff-properties": "tradeoff",
  "trigonometric-functions": "sin cos tan cot sec csc asin acos atan acot asec acsc",
};

const refusal = (extension: string, place: Place): InputError =>
  new InputError(`the extension '${extension}' is not supported; Sojourn has ${SUPPORTED.join(", ")}`, place);

/** One that we know does no harm until it is used. Any other may change what the rest of the document means. */
export function checkExtension(extension: string, place: Place): void {
  if (!SUPPORTED.includes(extension) && !Object.hasOwn(LACKING, extension)) throw refusal(extension, place);
}

/** Throws if the word belongs to an extension that we lack. */
export function refuseExtensionOf(word: unknown, place: Place): void {
  const found = Object.entries(LACKING).find(([, words]) => words.split(" ").some((known) => known === word));
  if (found) throw refusal(found[0], place);
}
