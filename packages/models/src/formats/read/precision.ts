const [PLUS, MINUS, POINT, ZERO, NINE] = [..."+-.09"].map((character) => character.charCodeAt(0));

/** How many digits the numbers of a file show, which limits how far they can have been rounded. */
export class Precision {
  /** The most significant digits of any number, and the most decimal places. Trailing zeros count. */
  digits = 0;
  decimals = 0;

  /** Of a number as JavaScript writes it, with the fewest digits that give it back. */
  static of(value: number): Precision {
    const precision = new Precision();
    precision.read(value.toExponential());
    return precision;
  }

  static ofAll(...lists: readonly Iterable<number>[]): Precision {
    const precision = new Precision();
    for (const values of lists) for (const value of values) precision.read(value.toExponential());
    return precision;
  }

  /** The value of a decimal number, also with Fortran's `D`, or of a fraction, as PRISM's exact engine writes. Else NaN. */
  read(text: string): number {
    const slash = text.indexOf("/");
    if (slash < 0) return this.decimal(text);
    return this.decimal(text.slice(0, slash)) / this.decimal(text.slice(slash + 1));
  }

  private decimal(text: string): number {
    let at = text.charCodeAt(0) === PLUS || text.charCodeAt(0) === MINUS ? 1 : 0;
    let [digits, point] = [0, -1];
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === POINT && point < 0) point = at;
      else if (code < ZERO || code > NINE) break;
      else if (digits > 0 || code !== ZERO) digits++;
    }
    if (text === "" || (at < text.length && !/^[eEdD][+-]?\d+$/.test(text.slice(at)))) return Number.NaN;
    const exponent = at < text.length ? text.slice(at + 1) : "";
    const value = Number(exponent ? `${text.slice(0, at)}e${exponent}` : text);
    if (digits === 0) return value;
    this.digits = Math.max(this.digits, digits);
    this.decimals = Math.max(this.decimals, (point < 0 ? 0 : at - point - 1) - Number(exponent));
    // A rate that is too small for a double must not pass as no transition.
    return value === 0 ? Number.NaN : value;
  }
}

/** Completes "must be", for a text that `Precision.read` does not take. */
export function numberRule(text: string): string {
  if (/^[+-]?\d+,\d+/.test(text)) return "a finite number with a decimal point";
  return /^[+-]?[\d.]+e[+-]?\d+$/i.test(text) ? "within the range of doubles" : "a finite number";
}
