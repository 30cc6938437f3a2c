// JSON with places. A place is a path in the document; its line and column are only looked for when a message needs them.
import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { InputError, type Place, type Source } from "../ir/source.js";

type Key = string | number;

/** Of a longer path, a message shows half as many keys at either end. */
const LONGEST_PATH = 16;

const trees = new WeakMap<Source, Node | undefined>();

export class JsonPlace implements Place {
  constructor(
    readonly source: Source,
    private readonly parent?: JsonPlace,
    private readonly key: Key = "",
  ) {}

  at(...keys: readonly Key[]): JsonPlace {
    return keys.reduce((parent: JsonPlace, key) => new JsonPlace(this.source, parent, key), this);
  }

  get start(): number {
    return this.node?.offset ?? 0;
  }

  get end(): number {
    return this.start + (this.node?.length ?? 0);
  }

  get path(): string {
    const steps = this.keys.map((key) =>
      typeof key === "string" && /^[\w-]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
    );
    if (steps.length > LONGEST_PATH) steps.splice(LONGEST_PATH / 2, steps.length - LONGEST_PATH, "..");
    return `$${steps.join("")}`;
  }

  private get keys(): Key[] {
    const keys: Key[] = [];
    for (let place: JsonPlace = this; place.parent; place = place.parent) keys.push(place.key);
    return keys.reverse();
  }

  /** For a member that is missing, the object that lacks it. */
  private get node(): Node | undefined {
    const { source } = this;
    if (!trees.has(source)) trees.set(source, treeOf(source, []));
    const root = trees.get(source);
    return root && this.keys.reduce((node: Node, key) => findNodeAtLocation(node, [key]) ?? node, root);
  }
}

/** A byte-order mark becomes a blank, which keeps the offsets. */
const contentOf = ({ text }: Source): string => text.replace(/^\ufeff/, " ");

/** Undefined for a document that is too deep for the stack. */
function treeOf(source: Source, errors: ParseError[]): Node | undefined {
  try {
    return parseTree(contentOf(source), errors, { disallowComments: true });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function parseJson(source: Source): unknown {
  try {
    return JSON.parse(contentOf(source));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const errors: ParseError[] = [];
    treeOf(source, errors);
    const [{ error: code, offset = 0, length = 0 } = {}] = errors;
    const cause = code
      ? printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase()
      : error.message;
    throw new InputError(`this is not valid JSON: ${cause}`, { source, start: offset, end: offset + length });
  }
}

export const isObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A value and all that it holds, however deep, but for the members of an object that is not entered. */
export function partsOf(value: unknown, enters: (part: object) => boolean = () => true): unknown[] {
  const parts = [value];
  for (const part of parts) {
    if (typeof part === "object" && part && enters(part)) for (const member of Object.values(part)) parts.push(member);
  }
  return parts;
}
