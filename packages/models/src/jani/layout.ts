// JSON with a line for each declaration and each edge. Indenting expressions would multiply the size of a document.

/** A value that has been written already. A long sum nests too deeply for `JSON.stringify`. */
export class JsonText {
  constructor(readonly text: string) {}
}

/** An object with one of these members is spread over lines, and so is each list of objects that it holds. */
const SPREAD = ["automata", "edges", "elements"];

const membersOf = (value: object): [label: string, value: unknown][] =>
  Object.entries(value).flatMap(([key, member]) =>
    member === undefined ? [] : [[Array.isArray(value) ? "" : `${JSON.stringify(key)}: `, member]],
  );

function inline(value: unknown): string {
  if (value instanceof JsonText) return value.text;
  if (typeof value !== "object" || !value) return JSON.stringify(value);
  const members = membersOf(value).map(([label, member]) => label + inline(member));
  return Array.isArray(value) ? `[${members.join(", ")}]` : `{${members.join(", ")}}`;
}

export function linesOf(value: unknown): string[] {
  if (typeof value !== "object" || !value) return [inline(value)];
  const isList = Array.isArray(value);
  if (isList ? typeof value[0] !== "object" : !SPREAD.some((key) => key in value)) return [inline(value)];
  const lines = membersOf(value).flatMap(([label, member], at, { length }) =>
    linesOf(member).map((line, row, own) => {
      const comma = row === own.length - 1 && at < length - 1 ? "," : "";
      return `  ${row === 0 ? label : ""}${line}${comma}`;
    }),
  );
  return isList ? ["[", ...lines, "]"] : ["{", ...lines, "}"];
}
