// Numbers terms by their structure. Equal ones can then become one object, which is evaluated once.
import { type Formula, isExpression } from "./formula.js";
import { MAX_NESTING, MAX_TERMS, tooDeep } from "./limits.js";
import type { Expression } from "./model.js";
import { operandsOf } from "./operands.js";
import { remember } from "./remember.js";
import { InputError } from "./source.js";
import { binary, cases, unary } from "./terms.js";

interface Entry {
  readonly term: Formula;
  readonly number: number;
  readonly height: number;
  readonly least: number;
}

export class TermTable {
  private readonly byTerm = new Map<Formula, Entry>();
  private readonly byKey = new Map<string, Entry>();

  /** A literal or a variable keeps its own place. */
  shared<Term extends Formula>(term: Term): Term {
    return term.kind === "literal" || term.kind === "variable" ? term : (this.entryOf(term).term as Term);
  }

  /** Equal for equal terms. */
  keyOf(term: Formula): string {
    if (term.kind === "literal") return `${term.type[0]}${term.value}`;
    return term.kind === "variable" ? `v${term.index}` : String(this.entryOf(term).number);
  }

  /** Puts values in place of variables, all at once. */
  substitution(replacement: (variable: number) => Expression | undefined): (term: Expression) => Expression {
    const known = new Map<Expression, Expression>();
    const rebuild = (term: Expression): Expression => {
      if (term.kind === "variable") return replacement(term.index) ?? term;
      const { type, place } = term;
      const operands = operandsOf(term).map(substitute);
      if (term.kind === "unary") return this.shared(unary(term.operator, operands[0], type, place));
      if (term.kind === "binary") return this.shared(binary(term.operator, operands, type, place));
      return term.kind === "conditional" ? this.shared(cases([operands[0]], operands.slice(1), type, place)) : term;
    };
    const substitute = (term: Expression): Expression => remember(known, term, () => rebuild(term));
    return substitute;
  }

  /** The least index of a variable in the term; infinite if it has none. */
  leastVariableIn(term: Formula): number {
    return term.kind === "literal" ? Infinity : term.kind === "variable" ? term.index : this.entryOf(term).least;
  }

  private entryOf(term: Formula): Entry {
    let entry = this.byTerm.get(term);
    if (entry) return entry;
    const number = this.byKey.size;
    const kind = "operator" in term ? term.operator : term.kind === "builtInLabel" ? term.name : "?";
    let [key, height, least] = [isExpression(term) ? `${term.type} ${kind}` : `query ${this.byTerm.size}`, 1, Infinity];
    for (const operand of operandsOf(term)) {
      key += ` ${this.keyOf(operand)}`;
      height = Math.max(height, 1 + (this.byTerm.get(operand)?.height ?? 0));
      least = Math.min(least, this.leastVariableIn(operand));
    }
    if (height > MAX_NESTING) throw new InputError(tooDeep, term.place);
    if (number > MAX_TERMS) throw new InputError(`the model has more than ${MAX_TERMS} different terms`, term.place);
    entry = this.byKey.get(key) ?? { term, number: this.byKey.size, height, least };
    this.byKey.set(key, entry);
    this.byTerm.set(term, entry);
    return entry;
  }
}
