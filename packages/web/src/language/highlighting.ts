// The tokens of the PRISM language, for colours only: what is right is for the parser to say.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const setOf = (words: string) => new Set(words.split(/\s+/));

export const keywords = setOf(
  `ctmc dtmc smp stochastic probabilistic const int double bool global formula label module endmodule rewards endrewards
   init endinit system endsystem priority after filter`,
);
const operators = setOf("P S R E A X F G U W C I");
const literals = setOf("true false");

const language = StreamLanguage.define<null>({
  name: "prism",
  languageData: { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
  token(stream) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^\/\/.*/)) return "comment";
    if (stream.match(/^"[^"]*"?/)) return "string";
    if (stream.match(/^(\d*\.\d+|\d+)(e[+-]?\d+)?/i)) return "number";
    if (stream.match("->")) return "keyword";
    if (!stream.match(/^\w+/)) {
      // A lone dot would take the second of `0..1` for the start of a number.
      if (!stream.match("..")) stream.next();
      return null;
    }
    const word = stream.current();
    if (keywords.has(word) || operators.has(word)) return "keyword";
    if (literals.has(word)) return "number";
    const isAction = /^\s*\[\s*$/.test(stream.string.slice(0, stream.start)) && stream.match(/^\s*\]/, false);
    return isAction || stream.peek() === "(" ? "labelName" : null;
  },
});

const style = HighlightStyle.define([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.string, class: "token-string" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.labelName, class: "token-name" },
]);

export const highlighting = [language, syntaxHighlighting(style)];
