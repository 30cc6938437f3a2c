// `.tra` and `.mtx` files, as lists of transitions.
import { InputError, type Source } from "../ir/source.js";
import { Scanner } from "./scanner.js";

/** States are numbered with 32-bit integers. */
const MAX_STATES = 2 ** 31 - 1;
/** How far a diagonal entry may miss its row's sum, relatively: enough for numbers written with five digits. */
const DIAGONAL_TOLERANCE = 1e-4;

/** The transitions of positive rate, in the order of the file. */
export class TransitionList {
  readonly sources: number[] = [];
  readonly targets: number[] = [];
  readonly rates: number[] = [];
  readonly actions: string[] = [];
  /** The negative entries on the diagonal, by state, with their offsets in the file. */
  private readonly diagonal = new Map<number, { value: number; offset: number }>();

  constructor(readonly states: number) {}

  add(source: number, target: number, rate: number, action: string, scanner: Scanner): void {
    if (rate < 0 && source !== target) scanner.fail("a rate between two states cannot be negative");
    if (rate < 0)
      this.diagonal.set(source, { value: rate + (this.diagonal.get(source)?.value ?? 0), offset: scanner.offset });
    if (rate <= 0) return;
    this.sources.push(source);
    this.targets.push(target);
    this.rates.push(rate);
    this.actions.push(action);
  }

  /** The diagonal adds nothing, but one that does not fit shows that the matrix is not what it is taken for. */
  checkDiagonal(source: Source): void {
    if (this.diagonal.size === 0) return;
    const misfit = (ends: readonly number[]) => {
      const sums = new Map<number, number>();
      ends.forEach((state, index) => {
        if (this.sources[index] !== this.targets[index]) sums.set(state, (sums.get(state) ?? 0) + this.rates[index]);
      });
      for (const [state, { value, offset }] of this.diagonal) {
        const sum = sums.get(state) ?? 0;
        if (Math.abs(sum + value) > DIAGONAL_TOLERANCE * sum) return { value, sum, offset };
      }
    };
    const row = misfit(this.sources);
    if (!row) return;
    const hint = misfit(this.targets) ? "" : "; the columns add up to 0, so transpose the matrix";
    const cause = `this diagonal entry is ${row.value}, but the other rates in its row add up to ${row.sum}${hint}`;
    throw new InputError(cause, { source, start: row.offset, end: row.offset });
  }
}

export function readTra(source: Source): TransitionList {
  const scanner = new Scanner(source, "'states transitions'");
  const [, type = "CTMC"] = /Transitions \((\w+)\)/.exec(scanner.heading) ?? [];
  if (type !== "CTMC") scanner.fail(`these are the transitions of a ${type}, but only a CTMC can be read`);
  scanner.expectFields(2, 2, "states transitions");
  const list = new TransitionList(scanner.integer(0, "the number of states", 1, MAX_STATES));
  const state = (field: number): number => scanner.integer(field, "a state", 0, list.states - 1);
  for (const _ of scanner.each(scanner.integer(1, "the number of transitions", 0, MAX_STATES), "transitions")) {
    scanner.expectFields(3, 4, "source target rate [action]");
    const action = scanner.fields[3] ?? "";
    if (action && !/^[A-Za-z_]/.test(action)) scanner.fail("an action must be a name", 3);
    list.add(state(0), state(1), scanner.number(2, "a rate"), action, scanner);
  }
  list.checkDiagonal(source);
  return list;
}

/** Boisvert, Pozo and Remington, "The Matrix Market exchange formats: initial design". */
export function readMatrixMarket(source: Source): TransitionList {
  const scanner = new Scanner(source, "'rows columns entries'");
  const banner = /%MatrixMarket[^\r\n]*/i.exec(scanner.heading);
  const [, , layout = "coordinate", field = "real", symmetry = "general"] =
    banner?.[0].toLowerCase().match(/\S+/g) ?? [];
  if (!/^(coordinate|array) (real|double|integer) (general|symmetric)$/.test(`${layout} ${field} ${symmetry}`)) {
    const start = banner?.index ?? 0;
    const cause = "a generator must be 'coordinate' or 'array', 'real' or 'integer', and 'general' or 'symmetric'";
    throw new InputError(cause, { source, start, end: start + (banner?.[0].length ?? 0) });
  }
  if (layout === "array") scanner.expectFields(2, 2, "rows columns");
  else scanner.expectFields(3, 3, "rows columns entries");
  const size = scanner.integer(0, "the number of rows", 1, MAX_STATES);
  if (scanner.number(1, "the number of columns") !== size) scanner.fail("a generator must be square", 1);
  const list = new TransitionList(size);
  const isSymmetric = symmetry === "symmetric";
  for (const [row, column, rate] of layout === "array"
    ? arrayEntries(scanner, size, isSymmetric)
    : coordinateEntries(scanner, size)) {
    if (row === column && rate > 0)
      scanner.fail("the diagonal of a generator cannot be positive; is this a matrix of probabilities?");
    if (isSymmetric && row < column) scanner.fail("a symmetric matrix lists only its lower triangle");
    list.add(row, column, rate, "", scanner);
    if (isSymmetric && row !== column) list.add(column, row, rate, "", scanner);
  }
  list.checkDiagonal(source);
  return list;
}

type Entries = Generator<[row: number, column: number, rate: number]>;

function* coordinateEntries(scanner: Scanner, size: number): Entries {
  for (const _ of scanner.each(scanner.integer(2, "the number of entries", 0, MAX_STATES), "entries")) {
    scanner.expectFields(3, 3, "row column rate");
    yield [
      scanner.integer(0, "a row", 1, size) - 1,
      scanner.integer(1, "a column", 1, size) - 1,
      scanner.number(2, "a rate"),
    ];
  }
}

/** A dense matrix is listed column by column. */
function* arrayEntries(scanner: Scanner, size: number, isSymmetric: boolean): Entries {
  let [row, column] = [0, 0];
  for (const _ of scanner.each(isSymmetric ? (size * (size + 1)) / 2 : size * size, "entries")) {
    scanner.expectFields(1, 1, "rate");
    yield [row, column, scanner.number(0, "a rate")];
    if (++row === size) [row, column] = [isSymmetric ? column + 1 : 0, column + 1];
  }
}
