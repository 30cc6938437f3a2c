import type { Question } from "@sojourn/checker";
import {
  type Constants,
  checkModel,
  InputError,
  importChain,
  isChainFile,
  type Model,
  type ModelSyntax,
  parseModel,
  parseProperties,
  type Source,
  type StateSpace,
  suggest,
  undefinedConstants,
} from "@sojourn/models";

/** The constants of a point, shared out between a model and its properties. */
export interface Binding {
  /** Those that shape the model. Another value of one of them means another build. */
  readonly constants: Constants;
  /** The question, with the declarations that it has taken over from the model. */
  readonly question: Question | undefined;
  /** Equal for bindings of one text that give the same model. */
  readonly key: string;
  /** `maxMemory` is for a chain that files list, whose diagrams are built at once. */
  check(maxMemory?: number): Model | StateSpace;
}

/** A model that has been read, but whose constants are still open. */
export class ModelText {
  private readonly syntax: ModelSyntax;
  /** How often each word occurs outside comments and quotes. */
  private readonly words = new Map<string, number>();

  constructor(private readonly files: readonly Source[]) {
    // A chain that files list declares nothing, like an empty text.
    const source = isChainFile(files[0].name) ? { ...files[0], text: "" } : files[0];
    this.syntax = parseModel(source);
    for (const [word] of source.text.matchAll(/"[^"\n]*"|\/\/.*|[A-Za-z_]\w*/g)) {
      this.words.set(word, (this.words.get(word) ?? 0) + 1);
    }
  }

  isOf(files: readonly Source[]): boolean {
    const isSame = ({ name, text }: Source, at: number) => name === this.files[at].name && text === this.files[at].text;
    return files.length === this.files.length && files.every(isSame);
  }

  bind(point: Constants, question: Question | undefined): Binding {
    const properties = question?.kind === "check" ? parseProperties(question.properties) : undefined;
    const open = undefinedConstants(this.syntax);
    // A model often declares a constant, such as a time bound, only for its properties to use.
    const lent = open.filter(({ name }) => this.words.get(name) === 1 && properties?.names.has(name));
    const declared = properties ? undefinedConstants(properties).map(({ name }) => name) : [];
    const forProperties = new Set([...declared, ...lent.map(({ name }) => name)]);
    // A name that both declare stays with the model, so that the clash is reported.
    for (const { name } of open) if (declared.includes(name)) forProperties.delete(name);
    // A property may use a constant without a declaration, if the model has no such name.
    for (const name of properties?.names ?? []) if (!this.words.has(name)) forProperties.add(name);

    const given = Object.entries(point).filter(([name]) => !forProperties.has(name));
    const [stray] = given.find(([name]) => !this.words.has(name)) ?? [];
    if (stray !== undefined) {
      const known = [...open.map(({ name }) => name), ...declared];
      throw new InputError(`there is no undefined constant '${stray}'${suggest(stray, known)}`);
    }
    const constants = Object.fromEntries(given);
    const moved = lent.filter(({ name }) => forProperties.has(name));
    const declarations = this.syntax.declarations.filter((item) => {
      return !(item.kind === "constant" && moved.some(({ name }) => name === item.name.text));
    });
    const text = moved.map(({ name, type }) => `const ${type} ${name};`).join("\n");
    return {
      constants,
      question:
        question?.kind === "check"
          ? { ...question, properties: [{ name: this.files[0].name, text }, ...question.properties] }
          : question,
      key: JSON.stringify([constants, text]),
      check: (maxMemory) =>
        isChainFile(this.files[0].name)
          ? importChain(this.files, { maxMemory })
          : checkModel({ ...this.syntax, declarations }, constants),
    };
  }
}
