import { InputError, type Place, type Source } from "../ir/source.js";

const DECIMAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
/** PRISM's exact engine writes fractions. */
const NUMBER = new RegExp(`^(${DECIMAL})(?:/(${DECIMAL}))?$`);

/** Reads a file line by line and field by field. Empty lines and comments, after `#` or `%`, are passed over. */
export class Scanner {
  /** The comments before the first line of data. */
  readonly heading: string;
  fields: readonly string[] = [];
  private line = "";
  private start = 0;
  private readonly lines = /[^\s][^\r\n]*/g;

  /** Stops at the first line of data, which `expected` describes. */
  constructor(
    readonly source: Source,
    expected: string,
    private readonly field = /\S+/g,
  ) {
    if (!this.next()) this.fail(`the file ends before its first line of data, ${expected}`);
    this.heading = source.text.slice(0, this.start);
  }

  next(): boolean {
    const { text } = this.source;
    for (let match = this.lines.exec(text); match; match = this.lines.exec(text)) {
      if (match[0][0] === "#" || match[0][0] === "%") continue;
      [this.line, this.start] = [match[0], match.index];
      this.fields = this.line.match(this.field) ?? [];
      return true;
    }
    [this.line, this.start, this.fields] = ["", text.trimEnd().length, []];
    this.lines.lastIndex = text.length;
    return false;
  }

  /** Moves through the rest of the file, which must have just so many lines. */
  *each(count: number, noun: string): Generator<number> {
    for (let index = 0; index < count; index++) {
      if (!this.next()) this.fail(`the file ends after ${index} of its ${count} ${noun}; it may have been cut short`);
      yield index;
    }
    if (this.next()) this.fail(`there should be ${count} ${noun}, but this is one more`);
  }

  expectFields(least: number, most: number, shape: string): void {
    if (this.fields.length < least || this.fields.length > most) this.fail(`expected '${shape}' on this line`);
  }

  number(field: number, what: string): number {
    const text = this.fields[field];
    const match = NUMBER.exec(text);
    const value = match ? Number(match[1]) / Number(match[2] ?? 1) : Number.NaN;
    if (Number.isFinite(value)) return value;
    return this.fail(`${what} must be a finite number${/^\d+,\d+/.test(text) ? " with a decimal point" : ""}`, field);
  }

  integer(field: number, what: string, least: number, most: number): number {
    const value = this.number(field, what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return this.fail(`${what} must be a whole number from ${least} to ${most}`, field);
  }

  /** Where the present line starts, for an error that shows only later. */
  get offset(): number {
    return this.start;
  }

  place(field?: number): Place {
    const match = field === undefined ? undefined : [...this.line.matchAll(this.field)][field];
    const start = this.start + (match?.index ?? 0);
    return { source: this.source, start, end: start + (match?.[0] ?? this.line).length };
  }

  fail(cause: string, field?: number): never {
    throw new InputError(cause, this.place(field));
  }
}
