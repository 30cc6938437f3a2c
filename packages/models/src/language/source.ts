/** A text that the user wrote, with the name under which messages refer to it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** A stretch of a source, in UTF-16 code units. */
export interface Place {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** The input is at fault. With a place, the message starts `file:line:column:` and shows the line. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly location: { readonly file: string; readonly line: number; readonly column: number } | undefined;

  constructor(cause: string, place?: Place) {
    super(cause);
    if (!place) return;
    const { line, column } = locate(place);
    this.location = { file: place.source.name, line, column };
    this.message = located(cause, place);
  }
}

/** A message that starts `file:line:column:` and shows the line. */
export function located(cause: string, place: Place): string {
  const { line, column, excerpt } = locate(place);
  return `${place.source.name}:${line}:${column}: ${cause}\n${excerpt}`;
}

/** Characters shown on either side of the place: generated models can have very long lines. */
const EXCERPT_MARGIN = 80;

function locate({ source, start, end }: Place): { line: number; column: number; excerpt: string } {
  const lines = source.text.slice(0, start).split(/\r\n?|\n/);
  const before = lines[lines.length - 1];
  const lead = before.slice(-EXCERPT_MARGIN);
  const [rest] = source.text.slice(start, start + EXCERPT_MARGIN).split(/[\r\n]/);
  const carets = "^".repeat(Math.max(1, Math.min(end - start, rest.length)));
  const shown = (lead + rest).replace(/\p{Cc}/gu, " ");
  return {
    line: lines.length,
    column: before.length + 1,
    excerpt: `  ${shown}\n  ${" ".repeat(lead.length)}${carets}`,
  };
}
