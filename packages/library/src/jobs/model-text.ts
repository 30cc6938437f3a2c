import type { Question } from "@sojourn/checker";
import {
  type Constants,
  chainOfEntries,
  checkModel,
  checkProperties,
  definedConstants,
  type GivenConstants,
  type ImportOptions,
  InputError,
  importChain,
  isChainFile,
  isJani,
  JaniFile,
  type Model,
  type ModelSyntax,
  parseModel,
  parseProperties,
  type StateSpace,
  semantics,
  sourceOfDeclarations,
  suggest,
  undefinedConstants,
} from "@sojourn/models";
import type { ModelFile } from "./job.js";

/** The constants of a point, shared out between a model and its properties. */
export interface Binding {
  /** Those that shape the model. Another value of one of them means another build. */
  readonly constants: GivenConstants;
  /** The question, with the declarations that it has taken over from the model. */
  readonly question: Question | undefined;
  /** Of the values in the texts that the point overrides. */
  readonly notices: readonly string[];
  /** Equal for bindings of one text that give the same model. */
  readonly key: string;
  /** The options are for a chain that is listed, which is read at once. */
  check(options: ChainOptions): Model | StateSpace;
}

interface ChainOptions extends ImportOptions {
  chunksOf(path: string): Iterable<Uint8Array>;
}

function chainOf(files: readonly ModelFile[], { chunksOf, ...options }: ChainOptions): StateSpace {
  const [first] = files;
  if ("entries" in first && first.entries) return chainOfEntries(first.entries, options);
  const opened = files.map((file) => ("text" in file ? file : { name: file.name, chunks: () => chunksOf(file.name) }));
  return importChain(opened, options);
}

const textOf = (file: ModelFile) => ("text" in file ? file.text : undefined);

/** A comment and a quoted text each count as one word. */
const wordsOf = (text: string): string[] => text.match(/"[^"\n]*"|\/\/.*|[A-Za-z_]\w*/g) ?? [];

/** The point with a value in place of each expression. Such a value is that of a property which is just the name. */
export function evaluatePoint(point: GivenConstants, { constants, question }: Binding, model: Model): Constants {
  const evaluate = (name: string) => {
    const sources = [
      ...(question?.kind === "check" ? question.properties : []),
      { name: `the value of ${name}`, text: name },
    ];
    const [property] = checkProperties(parseProperties(sources), model, without(point, constants)).slice(-1);
    if ("error" in property) throw property.error;
    const { formula } = property;
    if (formula.kind !== "literal") throw new InputError(`the value of the constant '${name}' depends on the state`);
    return formula.type === "bool" ? formula.value === 1 : formula.value;
  };
  return Object.fromEntries(
    Object.entries(point).map(([name, value]) => [name, typeof value === "string" ? evaluate(name) : value]),
  );
}

export function without<Value>(point: Readonly<Record<string, Value>>, others: GivenConstants): Record<string, Value> {
  return Object.fromEntries(Object.entries(point).filter(([name]) => !Object.hasOwn(others, name)));
}

/** A model that has been read, but whose constants are still open. */
export class ModelText {
  /** Of a JANI file, only the constants. */
  readonly syntax: ModelSyntax;
  /** How often each word occurs outside comments and quotes. */
  private readonly words = new Map<string, number>();
  private readonly isChain: boolean;
  private readonly jani: JaniFile | undefined;

  constructor(private readonly files: readonly ModelFile[]) {
    const [{ name }] = files;
    this.isChain = isChainFile(name) || textOf(files[0]) === undefined;
    // A chain that is listed declares nothing, like an empty text.
    const source = { name, text: (!this.isChain && textOf(files[0])) || "" };
    this.jani = isJani(source) ? new JaniFile(source) : undefined;
    this.syntax = this.jani?.syntax ?? parseModel(source);
    for (const word of this.jani?.names ?? wordsOf(source.text)) this.words.set(word, (this.words.get(word) ?? 0) + 1);
  }

  isOf(files: readonly ModelFile[]): boolean {
    const isSame = (file: ModelFile, at: number) =>
      file.name === this.files[at].name && textOf(file) === textOf(this.files[at]);
    return files.length === this.files.length && files.every(isSame);
  }

  bind(point: GivenConstants, question: Question | undefined): Binding {
    const { syntax, words, jani } = this;
    const texts = question?.kind === "check" ? question.properties : [];
    if (question?.kind === "check" && texts.length === 0 && !jani?.hasProperties) {
      throw new InputError("give a file of properties, or one with `property`; the model has none of its own");
    }
    const properties = parseProperties(texts);
    const open = undefinedConstants(syntax).map(({ name }) => name);
    // A model often declares a constant, such as a time bound, only for its properties to use.
    const inExpressions = Object.values(point).flatMap((value) => (typeof value === "string" ? wordsOf(value) : []));
    const isUnused = (name: string) => words.get(name) === 1 && !inExpressions.includes(name);
    const declared = [...undefinedConstants(properties), ...definedConstants(properties)].map(({ name }) => name);
    // In the PRISM language a name that both declare stays with the model, so that the clash is reported.
    const lent =
      jani?.constantsOfProperties(inExpressions) ??
      open.filter((name) => isUnused(name) && properties.names.has(name) && !declared.includes(name));
    const forProperties = new Set([...lent, ...declared.filter((name) => !open.includes(name))]);
    // A property may use a constant without a declaration, if the model has no such name.
    for (const name of properties.names) if (!words.has(name)) forProperties.add(name);

    const defined = [syntax, properties].flatMap(definedConstants);
    const given = Object.entries(point).filter(([name]) => !forProperties.has(name));
    const [stray] = given.find(([name]) => !words.has(name)) ?? [];
    if (stray !== undefined) {
      const known = [...open, ...defined.map(({ name }) => name), ...declared];
      throw new InputError(`there is no constant '${stray}'${suggest(stray, known)}`);
    }
    const constants = Object.fromEntries(given);
    const isLent = (item: ModelSyntax["declarations"][number]) =>
      item.kind === "constant" && lent.includes(item.name.text);
    const taken = syntax.declarations.flatMap((item) =>
      item.kind === "constant" && isLent(item) && !declared.includes(item.name.text) ? [item] : [],
    );
    const sources = [
      sourceOfDeclarations(this.files[0].name, taken),
      ...(jani?.properties(texts, constants, lent) ?? texts),
    ];
    return {
      constants,
      question: question?.kind === "check" ? { ...question, properties: sources } : question,
      notices: defined.filter(({ name }) => Object.hasOwn(point, name)).map(({ notice }) => notice()),
      key: JSON.stringify([constants, lent]),
      check: (options) => {
        if (this.isChain) return chainOf(this.files, options);
        if (options.transpose) throw new InputError("`transpose` is for a matrix, and this is a model in the language");
        const declarations = syntax.declarations.filter((item) => !isLent(item));
        const model = jani?.model(constants, lent) ?? checkModel({ ...syntax, declarations }, constants);
        if (options.type && options.type !== model.type) {
          throw new InputError(
            `\`type\` is for a matrix, and this model says that it is ${semantics[model.type].title}`,
          );
        }
        return model;
      },
    };
  }
}
