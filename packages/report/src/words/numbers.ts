// Numbers for people. JSON and CSV keep every digit instead.
import type { Result } from "@sojourn/checker";

/** Digits shown past those that epsilon asks for, where the error supports them. */
const SPARE_DIGITS = 3;
const MAX_DIGITS = 15;
/** Below this power of ten a value is written with an exponent. */
const LEAST_PLAIN_EXPONENT = -4;
/** A value that is lost in its error is 0, with as many decimals as are sure, or else with an exponent. */
const MOST_ZEROS = 9;
/** Below this, doubles run out of digits. */
const LEAST_NORMAL = 1e-305;

/** Close to a power of ten the logarithm may round to the wrong side, and the slower way has to tell. */
function exponentOf(value: number): number {
  const logarithm = Math.log10(Math.abs(value));
  const isClose = Math.abs(logarithm - Math.round(logarithm)) < 1e-9;
  return isClose ? Number(value.toExponential().split("e")[1]) : Math.floor(logarithm);
}

/** Rounds to a multiple of 10^place. */
function atPlace(value: number, place: number): string {
  const count = Math.round(Math.abs(value) / 10 ** place);
  const digits = String(count);
  const exponent = place + digits.length - 1;
  const sign = value < 0 && count > 0 ? "-" : "";
  if (count === 0) return place <= 0 && place >= -MOST_ZEROS ? (0).toFixed(-place) : `0e${place}`;
  if (place <= 0 && exponent >= LEAST_PLAIN_EXPONENT) return sign + Number(`${count}e${place}`).toFixed(-place);
  return `${sign}${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${exponent}`;
}

/** A half-width has two digits. */
const halfWidthPlace = (size: number) => exponentOf(size) - 1;

/** The last digit shown is worth at least the error. The centre of a confidence interval goes as far as its half-width. */
function formatNumber(value: number, error: Result["error"], epsilon: number): string {
  if (Math.abs(value) < LEAST_NORMAL || !Number.isFinite(value)) return String(Number(value.toPrecision(1)));
  const placeFor = (digits: number) => exponentOf(value) + 1 - Math.min(digits, MAX_DIGITS);
  const asked = Math.max(1, Math.ceil(-Math.log10(epsilon)));
  if (!error || error.kind === "unknown" || !Number.isFinite(error.size)) return atPlace(value, placeFor(asked));
  // In an availability such as 0.9999999987 the information starts after the nines.
  const nines = value > 0.9 && value < 1 ? -exponentOf(1 - value) - 1 : 0;
  const wanted = Math.max(Math.min(placeFor(asked + SPARE_DIGITS + nines), 0), placeFor(MAX_DIGITS));
  const supported =
    error.kind === "confidence" && error.size > 0 ? halfWidthPlace(error.size) : Math.ceil(Math.log10(error.size));
  if (supported >= wanted) return atPlace(value, supported);
  // More digits are sure than are shown, so trailing zeros say nothing.
  return atPlace(value, wanted).replace(/\.0+(?=e|$)|(?<=\.\d*[1-9])0+(?=e|$)/, "");
}

export function formatValue({ value, error }: Pick<Result, "value" | "error">, epsilon: number): string {
  if (typeof value === "boolean") return String(value);
  if (typeof value === "number") return formatNumber(value, error, epsilon);
  return `[${value.map((end) => formatNumber(end, error, epsilon)).join(", ")}]`;
}

/** Rounded up: one digit after `≤` for a bound and `≈` for an estimate, and two after `±` for a confidence interval. */
export function formatError(error: Result["error"]): string {
  if (!error) return "";
  if (error.kind === "unknown" || !Number.isFinite(error.size)) return "unknown";
  if (error.size === 0) return "0";
  if (error.kind === "confidence") {
    const place = halfWidthPlace(error.size);
    const unit = Number(`1e${place}`);
    return `± ${atPlace(Math.ceil(error.size / unit - 1e-9) * unit, place)}`;
  }
  const exponent = exponentOf(error.size);
  // An error of exactly 3e-5 must not round up for its binary form.
  const digit = Math.ceil(error.size / Number(`1e${exponent}`) - 10 ** -(MAX_DIGITS - 1)) || 1;
  return `${error.kind === "bound" ? "≤" : "≈"} ${digit < 10 ? `${digit}e${exponent}` : `1e${exponent + 1}`}`;
}

/** With commas, and without `Intl`, which is slow to start. */
export function formatCount(count: bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A count in full while it is short, and anything else to three digits. */
export function formatFigure(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return String(value);
  const rounded = Number(value.toPrecision(3));
  const isPlain = Math.abs(rounded) >= 10 ** LEAST_PLAIN_EXPONENT && Math.abs(rounded) < 1e7;
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

export function formatDuration(seconds: number): string {
  if (seconds < 1) return `${seconds.toFixed(3)} s`;
  if (seconds < 10) return `${Number(seconds.toFixed(1))} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
