import { InputError, type Place } from "../../ir/source.js";
import { type Input, lineBatches, placeIn } from "./lines.js";
import { numberRule, Precision } from "./precision.js";

const [SPACE, QUOTE, ZERO, NO_BREAK_SPACE] = [...' "0\u00a0'].map((character) => character.charCodeAt(0));
/** A header that is longer says nothing more. */
const MOST_HEADING_LINES = 100;

export interface Syntax {
  /** Characters that part fields, besides white space. Between double quotes, nothing does. */
  readonly separators?: string;
  /** What a comment line starts with. Default: `#` or `%`. */
  readonly comments?: string;
}

/** Reads a file line by line and field by field. Empty lines and comments are passed over. */
export class Scanner {
  /** The comments before the first line of data, with the numbers of their lines. */
  readonly heading: { readonly text: string; readonly line: number }[] = [];
  /** Of what `rate` has read. */
  readonly precision = new Precision();
  text = "";
  line = 0;
  /** The fields on this line. */
  count = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly batches: Iterator<string[]>;
  private batch: string[] = [];
  private position = 0;
  private linesRead = 0;
  private readonly isSeparator = new Uint8Array(NO_BREAK_SPACE + 1).fill(1, 0, SPACE + 1).fill(1, NO_BREAK_SPACE);
  private readonly comments: string;

  private constructor(
    readonly input: Input,
    { separators = "", comments = "#%" }: Syntax,
  ) {
    this.batches = lineBatches(input);
    this.comments = comments;
    for (const separator of separators) this.isSeparator[separator.charCodeAt(0)] = 1;
  }

  /** Starts `read` at the first line of data, which `expected` describes. The file is closed whatever happens. */
  static read<Result>(input: Input, expected: string, syntax: Syntax, read: (scanner: Scanner) => Result): Result {
    const scanner = new Scanner(input, syntax);
    try {
      if (!scanner.next()) scanner.fail(`the file ends before its first line of data, ${expected}`);
      return read(scanner);
    } finally {
      scanner.batches.return?.();
    }
  }

  /** At the end of the file, it stays on the last line and has no fields. */
  next(): boolean {
    for (;;) {
      while (this.position === this.batch.length) {
        const next = this.batches.next();
        this.count = 0;
        if (next.done) return false;
        [this.batch, this.position] = [next.value, 0];
      }
      const text = this.batch[this.position++];
      this.linesRead++;
      if (this.split(text) === 0) continue;
      if (!this.comments.includes(text[this.starts[0]])) {
        this.text = text;
        this.line = this.linesRead;
        return true;
      }
      if (this.line === 0 && this.heading.length < MOST_HEADING_LINES)
        this.heading.push({ text, line: this.linesRead });
    }
  }

  /** Visits the rest of the file, which must have just so many lines. */
  each(count: number, noun: string, visit: () => void): void {
    for (let index = 0; index < count; index++) {
      if (!this.next()) this.failShort(index, count, noun);
      visit();
    }
    if (this.next()) this.fail(`there should be ${count} ${noun}, but this is one more`);
  }

  /** The first match in the comments before the data. */
  inHeading(pattern: RegExp): { groups: string[]; place: Place } | undefined {
    for (const { text, line } of this.heading) {
      const match = pattern.exec(text);
      if (!match) continue;
      return { groups: [...match], place: placeIn(this.input, line, text, match.index, match.index + match[0].length) };
    }
    return undefined;
  }

  expectFields(least: number, most: number, shape: string): void {
    if (this.count < least || this.count > most) this.fail(`expected '${shape}' on this line`);
  }

  field(field: number): string {
    return field < this.count ? this.text.slice(this.starts[field], this.ends[field]) : "";
  }

  get fields(): string[] {
    return Array.from({ length: this.count }, (_, field) => this.field(field));
  }

  /** The first of the fields between two separators, and their end. */
  fieldsBetween(open: string, close: string): [first: number, end: number] {
    const text = this.text.replace(/"[^"]*"/g, (quoted) => " ".repeat(quoted.length));
    if (!text.includes(open)) return [0, 0];
    if (!text.includes(close)) this.fail(`expected '${close}' on this line`);
    const before = (mark: string): number =>
      this.starts.slice(0, this.count).filter((start) => start < text.indexOf(mark)).length;
    return [before(open), before(close)];
  }

  number(field: number, what: string, precision = new Precision(), text = this.field(field)): number {
    const value = precision.read(text);
    return Number.isFinite(value) ? value : this.fail(`${what} must be ${numberRule(text)}`, field);
  }

  rate(field: number): number {
    return this.number(field, "a rate", this.precision);
  }

  integer(field: number, what: string, least: number, most: number): number {
    let value = field < this.count ? 0 : Number.NaN;
    for (let at = this.starts[field]; at < this.ends[field]; at++) {
      const digit = this.text.charCodeAt(at) - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN;
    }
    if (Number.isNaN(value)) value = this.number(field, what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return this.fail(`${what} must be a whole number from ${least} to ${most}`, field);
  }

  place(field?: number): Place {
    const { input, text, count, starts, ends } = this;
    const line = Math.max(1, this.line);
    if (count === 0) return placeIn(input, line, text, text.trimEnd().length);
    if (field === undefined || field >= count)
      return placeIn(input, line, text, text.search(/\S/), text.trimEnd().length);
    return placeIn(input, line, text, starts[field], ends[field]);
  }

  fail(cause: string, field?: number): never {
    // A control character is shown as a space, so the line may look right.
    const [control] = /[^\P{Cc}\s]/u.exec(this.text) ?? [];
    const aside = control ? ` (the line holds the control character ${control.charCodeAt(0)})` : "";
    throw new InputError(cause + aside, this.place(field));
  }

  failShort(found: number, count: number, noun: string): never {
    return this.fail(`the file ends after ${found} of its ${count} ${noun}; it may have been cut short`);
  }

  private split(text: string): number {
    const { starts, ends, isSeparator } = this;
    let [count, start, isQuoted] = [0, -1, false];
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : SPACE;
      if (code === QUOTE) isQuoted = !isQuoted;
      if (code > NO_BREAK_SPACE || !isSeparator[code] || (isQuoted && at < text.length)) {
        if (start < 0) start = at;
      } else if (start >= 0) {
        starts[count] = start;
        ends[count++] = at;
        start = -1;
      }
    }
    this.count = count;
    return count;
  }
}
