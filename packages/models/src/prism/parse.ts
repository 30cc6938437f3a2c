import { type Expectation, SyntaxError as GrammarError, parse } from "../../generated/parser.js";
import { MAX_NESTING, MAX_SOURCE_LENGTH, MAX_TERMS, tooDeep, tooLarge } from "../ir/limits.js";
import { listOf } from "../ir/names.js";
import { InputError, type Place, type Source } from "../ir/source.js";
import { group, type Operand } from "./precedence.js";
import type { ExpressionSyntax, Infix, ModelSyntax, Name, PropertiesSyntax } from "./syntax.js";
import { functions } from "./typing.js";

/** After this many syntax errors, the text is taken not to be a property file at all. */
const MAX_SYNTAX_ERRORS = 100;

/** One run of the generated parser over a source, from `offset` on. The grammar's actions call its methods. */
class Reader {
  readonly accepted: PropertiesSyntax["declarations"][number][] = [];
  readonly names = new Set<string>();
  /** Where the declaration that is being read began. */
  declarationStart: number;
  /** Where the parser gave up. */
  stop: number;
  private depth = 0;
  private terms = 0;

  constructor(
    private readonly source: Source,
    private readonly offset = 0,
  ) {
    this.declarationStart = this.stop = offset;
    if (source.text.length > MAX_SOURCE_LENGTH) {
      throw new InputError(`${source.name} is longer than the limit of ${MAX_SOURCE_LENGTH / 2 ** 20} MiB`);
    }
  }

  read<Tree>(startRule: "Model" | "Properties" | "States"): Tree {
    try {
      return parse(this.source.text.slice(this.offset), { startRule, reader: this });
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      this.stop = this.offset + error.location.start.offset;
      throw this.explain(error.expected ?? []);
    }
  }

  place({ start, end }: { start: number; end: number }): Place {
    return { source: this.source, start: start + this.offset, end: end + this.offset };
  }

  fail(cause: string, place: Place): never {
    this.stop = place.start;
    throw new InputError(cause, place);
  }

  enter(start: number): boolean {
    return ++this.depth <= MAX_NESTING || this.fail(tooDeep, this.place({ start, end: start }));
  }

  leave(): boolean {
    return this.depth-- > 0;
  }

  group(first: Operand, rest: readonly (readonly [Infix, Operand])[]): ExpressionSyntax {
    this.terms += 1 + rest.length;
    return this.terms > MAX_TERMS ? this.fail(tooLarge, first.value.place) : group(first, rest);
  }

  use(name: Name): ExpressionSyntax {
    this.names.add(name.text);
    return { kind: "name", text: name.text, place: name.place };
  }

  isFunction(word: string): boolean {
    return functions.has(word);
  }

  accept(declaration: PropertiesSyntax["declarations"][number]): void {
    this.accepted.push(declaration);
  }

  resumeAt(start: number): void {
    this.declarationStart = this.offset + start;
  }

  private explain(expectations: readonly Expectation[]): InputError {
    const { source, stop } = this;
    const [token] = /^(?:\w+|->|\/\*|.|)/su.exec(source.text.slice(stop, stop + 40)) ?? [""];
    const place = { source, start: stop, end: stop + token.length };
    if (token === "/*" || source.text.startsWith("/*", stop - 1)) {
      return new InputError("comments start with // and end with the line; /* */ is not part of the language", place);
    }
    const expected = describe(expectations);
    const before = source.text.slice(0, stop).trimEnd();
    const lastLine = before.slice(before.lastIndexOf("\n") + 1);
    const startsLine = /[\r\n]/.test(source.text.slice(before.length, stop));
    if (expected.includes("';'") && startsLine && !lastLine.includes("//")) {
      return new InputError("expected ';' at the end of this line", {
        source,
        start: before.length,
        end: before.length,
      });
    }
    const found = token === "" ? "the end of the text" : show(token);
    const wantsName = expected.includes("a name") || expected.includes("an expression");
    const reserved = wantsName && /^[a-z]/i.test(token) ? ", which is a reserved word" : "";
    return new InputError(
      `expected ${listOf(expected, "or") || "something else"}, but found ${found}${reserved}`,
      place,
    );
  }
}

/** A character beyond ASCII is shown with its code, since it may be invisible or look like another one. */
function show(token: string): string {
  if (/^[!-~]/.test(token)) return `'${token}'`;
  const code = `U+${(token.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  return /^[\p{C}\p{Z}]/u.test(token) ? `the character ${code}` : `'${token}' (${code})`;
}

const expressionStarts = new Set(["a number", "a name", "a name in quotes", "'('", "'-'", "'!'"]);

function describe(expectations: readonly Expectation[]): string[] {
  const all = expectations.flatMap((expectation) => {
    if (expectation.type === "literal" && expectation.text === "'") return ["a prime (')"];
    if (expectation.type === "literal") return [`'${expectation.text}'`];
    if (expectation.type === "class") return expectation.parts.map((part) => `'${part}'`);
    return expectation.type === "other" && expectation.description !== "unlisted" ? [expectation.description] : [];
  });
  const distinct = [...new Set(all)].sort();
  if (!distinct.includes("a number")) return distinct;
  return ["an expression", ...distinct.filter((text) => !expressionStarts.has(text))];
}

export function parseModel(source: Source): ModelSyntax {
  return { declarations: new Reader(source).read("Model"), place: { source, start: 0, end: 0 } };
}

/** With the names that it uses. */
export function parseExpression(source: Source): { syntax: ExpressionSyntax; names: ReadonlySet<string> } {
  const reader = new Reader(source);
  return { syntax: reader.read("States"), names: reader.names };
}

interface ReadSource extends Source, Pick<PropertiesSyntax, "declarations"> {}

/** Takes the place of a text among the properties, for what has been read elsewhere. */
export function sourceOfDeclarations(name: string, declarations: ReadSource["declarations"]): ReadSource {
  return { name, text: "", declarations };
}

/** Reads the sources as one list. A syntax error becomes a `fault` in it, and reading goes on after that property. */
export function parseProperties(sources: readonly (Source | ReadSource)[]): PropertiesSyntax {
  const declarations: PropertiesSyntax["declarations"][number][] = [];
  const names = new Set<string>();
  for (const source of sources) {
    if ("declarations" in source) declarations.push(...source.declarations);
    for (let offset = 0, errors = 0; offset < source.text.length; ) {
      const reader = new Reader(source, offset);
      offset = source.text.length;
      try {
        reader.read("Properties");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const start = reader.declarationStart;
        if (++errors < MAX_SYNTAX_ERRORS) offset = nextDeclaration(source.text, start, Math.max(start, reader.stop));
        reader.accept({ kind: "fault", error, place: { source, start, end: offset } });
      }
      for (const declaration of reader.accepted) declarations.push(declaration);
      for (const name of reader.names) names.add(name);
    }
  }
  return { declarations, names };
}

/** After a semicolon, or at a line that starts as a declaration does, but not before the error's own line. */
function nextDeclaration(text: string, start: number, error: number): number {
  const boundary =
    /\/\/.*|;|^[ \t]*(?="[^"\n]*"[ \t]*:|[PRS](?:min|max)?[ \t]*[={<>]|(?:filter|const|label|formula)\b)/gm;
  boundary.lastIndex = start;
  for (let match = boundary.exec(text); match; match = boundary.exec(text)) {
    const end = match.index + match[0].length;
    if (!match[0].startsWith("//") && end > start && end >= error + Number(match[0] === ";")) return end;
    boundary.lastIndex = Math.max(end, match.index + 1);
  }
  return text.length;
}
