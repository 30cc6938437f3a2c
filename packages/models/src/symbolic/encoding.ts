import { type Diagram, type Manager, ONE, OutOfReachError, sourceLevel, sourceLevels, ZERO } from "@sojourn/bdd";
import { Valuation } from "../ir/faults.js";
import type { Variable } from "../ir/model.js";
import { type Domain, MAX_VALUES } from "./domain.js";

/** The bits of one variable. */
export interface Field {
  readonly variable: number;
  readonly firstBit: number;
  readonly bits: number;
  readonly domain: Domain;
}

/** `sourceLevel` or `targetLevel`. */
export type Side = (bit: number) => number;

/** How states are written in bits: each variable's code in turn, most significant bit first. It holds no diagram. */
export class Encoding {
  readonly bits: number = 0;
  readonly layout: readonly Field[];
  /** By the index of the variable. */
  readonly fields: readonly Field[];

  constructor(
    readonly manager: Manager,
    readonly variables: readonly Variable[],
    order: readonly number[],
    domains: readonly Domain[],
  ) {
    const layout: Field[] = [];
    for (const variable of order) {
      const domain = domains[variable];
      layout.push({ variable, firstBit: this.bits, bits: domain.bits, domain });
      this.bits += domain.bits;
    }
    this.layout = layout;
    this.fields = layout.toSorted((a, b) => a.variable - b.variable);
  }

  /** `below` where the variable has this code, and 0 elsewhere. */
  withCode({ firstBit, bits }: Field, code: number, side: Side, below: Diagram = ONE): Diagram {
    for (let bit = firstBit + bits - 1; bit >= firstBit; bit--, code = Math.floor(code / 2)) {
      below = code % 2 ? this.manager.node(side(bit), ZERO, below) : this.manager.node(side(bit), below, ZERO);
    }
    return below;
  }

  /** The set of one state. */
  state(values: readonly number[]): Diagram {
    return this.layout.reduceRight(
      (below, field) => this.withCode(field, field.domain.code(values[field.variable]), sourceLevel, below),
      ONE,
    );
  }

  /** The value of the variable, from a table of its domain. */
  table({ variable, firstBit, bits, domain }: Field): Diagram {
    if (domain.count > MAX_VALUES) {
      const { name } = this.variables[variable];
      throw new OutOfReachError(`${name} spans ${domain.count} values, too many to work out an expression for each`, {
        reason: "size",
      });
    }
    const from = (depth: number, code: number): Diagram => {
      if (depth === bits || code >= domain.count) return this.manager.constant(domain.value(code));
      const high = from(depth + 1, code + 2 ** (bits - 1 - depth));
      return this.manager.node(sourceLevel(firstBit + depth), from(depth + 1, code), high);
    };
    return from(0, 0);
  }

  decode(bits: readonly number[]): readonly number[] {
    return this.fields.map((field) => field.domain.value(codeIn(bits, field)));
  }

  *valuations(states: Diagram): Generator<readonly number[]> {
    for (const { bits } of this.manager.entries(states, sourceLevels(this.bits))) yield this.decode(bits);
  }

  /** The first of the states, of which there must be one. */
  sample(states: Diagram): readonly number[] {
    const [values] = this.valuations(states);
    return values;
  }

  /** As `(x=1, up=true)`. */
  valuation(values: readonly number[]): Valuation {
    return new Valuation(this.variables, values);
  }
}

export function codeIn(stateBits: readonly number[], { firstBit, bits }: Pick<Field, "firstBit" | "bits">): number {
  let code = 0;
  for (let bit = firstBit; bit < firstBit + bits; bit++) code = 2 * code + stateBits[bit];
  return code;
}
