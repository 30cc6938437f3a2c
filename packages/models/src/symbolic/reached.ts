import { type Diagram, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Place } from "../ir/source.js";
import { Domain, LONGEST_LIST } from "./domain.js";
import { codeIn, type Encoding, type Field } from "./encoding.js";

/** A set of states, prepared for many questions that each concern a few variables. */
export class Reached {
  /** Entry b is the set without its first b bits. */
  private readonly tails: Diagram[];

  constructor(
    readonly encoding: Encoding,
    readonly states: Diagram,
  ) {
    this.tails = [states];
  }

  meets(set: Diagram): boolean {
    if (set === ZERO) return false;
    const { manager } = this.encoding;
    const tail = manager.isTerminal(set) ? this.states : this.tail(manager.level(set) >> 1);
    return manager.and(tail, set) !== ZERO;
  }

  /** One of the states that lie in the set, if there is any. */
  find(set: Diagram): readonly number[] | undefined {
    return this.meets(set) ? this.encoding.sample(this.encoding.manager.and(this.states, set)) : undefined;
  }

  /** Throws an `InputError` that shows one of the states in the set, if there is any. */
  forbid(set: Diagram, place: Place, cause: (state: readonly number[]) => string): void {
    const state = this.find(set);
    if (state) throw this.encoding.valuation(state).fault(cause(state), place);
  }

  /** The values of a variable: all of them if they are few, else evenly spaced ones from the least to the greatest. */
  valuesOf(field: Field): Domain {
    const { manager, bits } = this.encoding;
    const { domain, firstBit } = field;
    const levels = (start: number, end: number): number[] =>
      Array.from({ length: end - start }, (_, index) => sourceLevel(start + index));
    const own = levels(firstBit, firstBit + field.bits);
    const codes = manager.exists(this.tail(firstBit), levels(firstBit + field.bits, bits));
    const values: number[] = [];
    for (const entry of manager.entries(codes, own)) {
      values.push(domain.value(codeIn(entry.bits, { firstBit: 0, bits: field.bits })));
      if (values.length <= LONGEST_LIST) continue;
      let [rest, lastCode] = [codes, 0];
      for (const level of own) {
        const bit = Number(manager.cofactor(rest, level, 1) !== ZERO);
        [rest, lastCode] = [manager.cofactor(rest, level, bit), 2 * lastCode + bit];
      }
      return Domain.between(values[0], domain.value(lastCode), domain.step);
    }
    return Domain.of(values);
  }

  private tail(firstBit: number): Diagram {
    const { manager } = this.encoding;
    for (let bit = this.tails.length - 1; bit < firstBit; bit++) {
      const [tail, level] = [this.tails[bit], sourceLevel(bit)];
      this.tails.push(manager.or(manager.cofactor(tail, level, 0), manager.cofactor(tail, level, 1)));
    }
    return this.tails[firstBit];
  }
}
