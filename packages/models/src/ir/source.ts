/** A text that the user wrote, with the name under which messages refer to it. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** The number of its first line, if it is only an excerpt of a file. */
  readonly firstLine?: number;
}

/** A stretch of a source, in UTF-16 code units. */
export interface Place {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  /** In a JSON document, as `$.automata[0].name`. */
  readonly path?: string;
}

/** The input is at fault. With a place, the message starts `file:line:column:` and shows the line. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly location: { readonly file: string; readonly line: number; readonly column: number } | undefined;

  constructor(cause: string, place?: Place) {
    super(cause);
    if (!place) return;
    this.location = { file: place.source.name, ...positionOf(place.source, place.start) };
    this.message = located(cause, place);
  }
}

/** Characters shown on either side of the place: generated models can have very long lines. */
const EXCERPT_MARGIN = 80;

/** A message that starts `file:line:column:` and shows the line. */
export function located(cause: string, { source, start, end, path }: Place): string {
  const { line, column } = positionOf(source, start);
  const lead = source.text.slice(start - Math.min(column - 1, EXCERPT_MARGIN), start);
  const [rest] = source.text.slice(start, start + EXCERPT_MARGIN).split(/[\r\n]/);
  const carets = "^".repeat(Math.max(1, Math.min(end - start, rest.length)));
  const shown = (lead + rest).replace(/\p{Cc}/gu, " ");
  return `${source.name}:${line}:${column}: ${cause}${path ? ` (at ${path})` : ""}\n  ${shown}\n  ${" ".repeat(lead.length)}${carets}`;
}

function positionOf({ text, firstLine = 1 }: Source, offset: number): { line: number; column: number } {
  let line = firstLine;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return { line, column: offset - lineStart + 1 };
}
