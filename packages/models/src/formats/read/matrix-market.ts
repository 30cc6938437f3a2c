// Boisvert, Pozo and Remington, "The Matrix Market exchange formats: initial design".
import { InputError } from "../../ir/source.js";
import type { Listing } from "../listing.js";
import { MAX_COUNT } from "../transition-list.js";
import type { ReadOptions } from "./generator.js";
import { type Input, placeOfLine } from "./lines.js";
import { declaredType, MatrixReader } from "./matrix.js";
import { Scanner } from "./scanner.js";

/** A real Hermitian matrix is symmetric. */
const READABLE = /^matrix (coordinate|array) (real|double|integer|unsigned-integer) (general|symmetric|hermitian)$/;
const UNREADABLE: Readonly<Record<string, string>> = {
  pattern: "a generator must have rates, and a 'pattern' matrix has only their positions",
  complex: "a generator must be real, and this matrix is 'complex'",
  "skew-symmetric": "a generator must have no negative rate, so it cannot be 'skew-symmetric'",
};

export function readMatrixMarket(input: Input, options: ReadOptions): Listing {
  return Scanner.read(input, "'rows columns entries'", {}, (scanner) => {
    const { isDense, isSymmetric } = readBanner(scanner);
    if (isDense) scanner.expectFields(2, 2, "rows columns");
    else scanner.expectFields(3, 3, "rows columns entries");
    const size = scanner.integer(0, "the number of rows", 1, MAX_COUNT);
    if (scanner.number(1, "the number of columns") !== size) scanner.fail("a generator must be square", 1);
    const count = isDense ? 0 : scanner.integer(2, "the number of entries", 0, MAX_COUNT);
    // Our own files say so, as a matrix of probabilities need not have a diagonal.
    const remark = scanner.inHeading(/Transitions \((DTMC)\)/);
    const type = remark ? declaredType(remark.groups[1], options, remark.place) : options.type;
    const reader = new MatrixReader({ ...options, type }, "matrix", size, isSymmetric ? 2 * count : count);
    const add = (row: number, column: number, rate: number): void => {
      const fault = reader.add(row, column, rate, scanner.line);
      if (fault) scanner.fail(fault);
      if (isSymmetric && row < column) scanner.fail("a symmetric matrix lists only its lower triangle");
      if (isSymmetric && row !== column) reader.add(column, row, rate, scanner.line);
    };

    if (isDense) {
      // It is listed column by column.
      let [row, column] = [0, 0];
      scanner.each(isSymmetric ? (size * (size + 1)) / 2 : size * size, "entries", () => {
        scanner.expectFields(1, 1, "rate");
        add(row, column, scanner.rate(0));
        if (++row === size) [row, column] = [isSymmetric ? column + 1 : 0, column + 1];
      });
    } else {
      scanner.each(count, "entries", () => {
        scanner.expectFields(3, 3, "row column rate");
        add(scanner.integer(0, "a row", 1, size) - 1, scanner.integer(1, "a column", 1, size) - 1, scanner.rate(2));
      });
    }
    return reader.finish({ precision: scanner.precision, firstRow: 1, placeOf: (line) => placeOfLine(input, line) });
  });
}

function readBanner(scanner: Scanner): { isDense: boolean; isSymmetric: boolean } {
  const banner = scanner.inHeading(/%MatrixMarket.*/i);
  const [, object = "matrix", layout = "coordinate", field = "real", symmetry = "general"] =
    banner?.groups[0].toLowerCase().match(/\S+/g) ?? [];
  if (!READABLE.test(`${object} ${layout} ${field} ${symmetry}`)) {
    const [
      ,
      cause = "a generator must be a 'matrix', 'coordinate' or 'array', 'real' or 'integer', and 'general' or 'symmetric'",
    ] = Object.entries(UNREADABLE).find(([word]) => word === field || word === symmetry) ?? [];
    throw new InputError(cause, banner?.place);
  }
  return { isDense: layout === "array", isSymmetric: symmetry !== "general" };
}
