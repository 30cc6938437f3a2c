// A matrix of either type, entry by entry. A file that could be either is a generator, unless `type` says otherwise.
import { InputError, type Place } from "../../ir/source.js";
import { type ChainType, type Listing, listingOf } from "../listing.js";
import type { TransitionList } from "../transition-list.js";
import { GeneratorReader, NEGATIVE_RATE, type Origin, type ReadOptions } from "./generator.js";
import { looksStochastic, scaleRows } from "./stochastic.js";

export const NEGATIVE_PROBABILITY = "a probability cannot be negative";

const LOOKS_STOCHASTIC =
  "the entries are read as rates, though those out of each state sum to 1; `type: dtmc` reads them as probabilities, and `type: ctmc` ends this warning";

/** The type that a file declares, which the options must not contradict. */
export function declaredType(declared: string, { type }: ReadOptions, place?: Place): ChainType {
  const name = declared.toLowerCase();
  const subject = `these are the transitions of a model of the type ${declared.toUpperCase()}`;
  if (name !== "ctmc" && name !== "dtmc")
    throw new InputError(`${subject}, but only a CTMC or a DTMC can be read`, place);
  if (type && type !== name) throw new InputError(`${subject}, so \`type: ${type}\` does not apply`, place);
  return name;
}

export class MatrixReader {
  readonly list: TransitionList;
  private readonly generator: GeneratorReader;
  /** Undefined while the entries allow both. */
  private type: ChainType | undefined;
  /** By state, the line of its latest entry, while the matrix may hold probabilities. */
  private lines = new Float64Array();

  /** In a list of transitions, a positive entry on the diagonal is a self-loop. In a matrix, it rules out a generator. */
  constructor(
    private readonly options: ReadOptions,
    private readonly form: "list" | "matrix",
    states: number,
    expected = 0,
  ) {
    this.generator = new GeneratorReader(options, states, expected);
    this.list = this.generator.list;
    this.type = options.type;
  }

  /** Gives what is wrong with the entry, if anything. */
  add(row: number, column: number, value: number, line: number, action?: string): string | undefined {
    const { memory, transpose } = this.options;
    const isTelling = row === column && (value < 0 || (value > 0 && this.form === "matrix"));
    if (isTelling) this.type ??= value < 0 ? "ctmc" : "dtmc";
    if (value < 0 && this.options.type === "dtmc") return NEGATIVE_PROBABILITY;
    if (value < 0 && row !== column) return this.type === "dtmc" ? NEGATIVE_PROBABILITY : NEGATIVE_RATE;
    if (isTelling && value > 0 !== (this.type === "dtmc")) {
      return this.options.type
        ? "the diagonal of a generator cannot be positive; is this a matrix of probabilities?"
        : "the diagonal has both signs, so this is neither a generator nor a matrix of probabilities";
    }
    this.generator.add(row, column, value, line, action);
    if (this.type === "dtmc" || (this.type === undefined && this.form === "matrix")) {
      const state = transpose ? column : row;
      if (state >= this.lines.length) this.lines = memory.resize(this.lines, Math.max(2 * state, this.list.states));
      this.lines[state] = line;
    }
    return undefined;
  }

  finish(origin: Origin): Listing {
    const { list, options, type, lines } = this;
    if (type !== "dtmc") {
      options.memory.release(lines);
      const warnings = this.generator.finish(origin);
      if (type === undefined && looksStochastic(list, origin.precision)) warnings.push(LOOKS_STOCHASTIC);
      return listingOf("ctmc", list, warnings);
    }
    const [own, other] = options.transpose ? ["column", "row"] : ["row", "column"];
    scaleRows(list, {
      precision: origin.precision,
      nameOf: (state) => `${own} ${state + origin.firstRow}`,
      placeOf: (state) => origin.placeOf?.(lines[state]),
      ifColumns: `The ${other}s do, so read it ${options.transpose ? "without" : "by columns with"} \`transpose\``,
      evidence: options.type ? undefined : "It is not a generator either, whose diagonal cannot be positive",
    });
    options.memory.release(lines);
    return listingOf(type, list);
  }
}
