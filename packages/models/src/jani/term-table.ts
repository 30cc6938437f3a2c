// JANI has no formulas, so a document repeats its expressions. Equal ones become one object, which is evaluated once.
import { type Formula, isExpression } from "../ir/formula.js";
import type { Expression } from "../ir/model.js";
import { operandsOf } from "../ir/operands.js";
import { remember } from "../ir/remember.js";
import { InputError } from "../ir/source.js";
import { binary, cases, unary } from "../ir/terms.js";
import { MAX_NESTING, MAX_TERMS, tooDeep } from "../prism/limits.js";

interface Entry {
  readonly term: Formula;
  readonly number: number;
  readonly height: number;
  /** The least index of a variable in it, or 0. A transient variable has a negative index. */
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

  readsTransient(term: Formula): boolean {
    return this.leastIn(term) < 0;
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

  private leastIn(term: Formula): number {
    return term.kind === "literal" ? 0 : term.kind === "variable" ? term.index : this.entryOf(term).least;
  }

  private entryOf(term: Formula): Entry {
    let entry = this.byTerm.get(term);
    if (entry) return entry;
    const number = this.byKey.size;
    const kind = "operator" in term ? term.operator : term.kind === "builtInLabel" ? term.name : "?";
    let [key, height, least] = [isExpression(term) ? `${term.type} ${kind}` : `query ${this.byTerm.size}`, 1, 0];
    for (const operand of operandsOf(term)) {
      key += ` ${this.keyOf(operand)}`;
      height = Math.max(height, 1 + (this.byTerm.get(operand)?.height ?? 0));
      least = Math.min(least, this.leastIn(operand));
    }
    if (height > MAX_NESTING) throw new InputError(tooDeep, term.place);
    if (number > MAX_TERMS) throw new InputError(`the document has more than ${MAX_TERMS} different terms`, term.place);
    entry = this.byKey.get(key) ?? { term, number: this.byKey.size, height, least };
    this.byKey.set(key, entry);
    this.byTerm.set(term, entry);
    return entry;
  }
}
