import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { keywords } from "./highlighting.js";
import type { Name } from "./inspect.js";

const isQuoted = ({ kind }: Name) => kind === "label" || kind === "reward";

/** Between quotes the labels, or after a brace the rewards; elsewhere the plain names and the keywords. */
export function complete(context: CompletionContext, names: readonly Name[]): CompletionResult | null {
  const { state, pos, explicit } = context;
  const before = state.sliceDoc(state.doc.lineAt(pos).from, pos).replace(/"[^"]*"/g, "''");
  if (before.includes("//")) return null;
  const [, brace, quoted] = /(\{\s*)?"([^"]*)$/.exec(before) ?? [];
  const optionsOf = (offered: readonly Name[]) => offered.map(({ text, kind }) => ({ label: text, detail: kind }));
  if (quoted !== undefined) {
    const offered = names.filter(({ kind }) => kind === (brace ? "reward" : "label"));
    return { from: pos - quoted.length, options: optionsOf(offered) };
  }
  const word = context.matchBefore(/\w*/);
  if (!word || /^\d/.test(word.text) || (word.text === "" && !explicit)) return null;
  const reserved = [...keywords].map((label) => ({ label, boost: -1 }));
  return { from: word.from, options: [...optionsOf(names.filter((name) => !isQuoted(name))), ...reserved] };
}
