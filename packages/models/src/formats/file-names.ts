import { InputError } from "../ir/source.js";

/** The extensions of the files that list a chain's transitions, rather than describing it in the language. */
export const CHAIN_KINDS = [".tra", ".mtx", ".csv", ".tsv", ".drn"] as const;
export type ChainKind = (typeof CHAIN_KINDS)[number];

const GZIP = /\.gz$/i;

/** `kind` is the extension in lower case. */
export function splitName(name: string): { stem: string; extension: string; kind: string } {
  const [extension] = /\.[^./\\]*$/.exec(name) ?? [""];
  return { stem: name.slice(0, name.length - extension.length), extension, kind: extension.toLowerCase() };
}

/** The same for a file that is read, and may be compressed. */
export const splitInputName = (name: string): ReturnType<typeof splitName> => splitName(name.replace(GZIP, ""));
export const kindOf = (name: string): string => splitInputName(name).kind;

export const isChainFile = (name: string): boolean => CHAIN_KINDS.some((kind) => kind === kindOf(name));

/**
 * The existing files that belong to a chain: `x.sta`, `x.lab`, `x.srew` and `x.trew`, or `x1.srew`, `x2.srew`, ..., each
 * compressed or not. Where two of them compete, one is left from an earlier export, and it throws an `InputError`.
 */
export function companionsOf(name: string, exists: (name: string) => boolean): string[] {
  const { stem, extension, kind } = splitInputName(name);
  // A .drn file holds its own labels and rewards.
  if (!isChainFile(name) || kind === ".drn") return [];
  const refuse = (one: string, other: string): never => {
    throw new InputError(
      `${one} and ${other} cannot both belong to ${name}; one of them is left from an earlier export, so remove it`,
    );
  };
  const forms = (plain: string): string[] => [plain, `${plain}.gz`].filter(exists);
  const existing = (base: string, ...extensions: string[]): string[] =>
    extensions.flatMap((end) => {
      const found = forms(base + end);
      return found.length > 1 ? refuse(found[0], found[1]) : found;
    });
  const [single, numbered]: string[][] = [existing(stem, ".srew", ".trew"), []];
  // `x1.srew` belongs to `x1.tra`, if there is one.
  for (let number = 1, more = true; more && forms(`${stem}${number}${extension}`).length === 0; number++) {
    const found = existing(`${stem}${number}`, ".srew", ".trew");
    numbered.push(...found);
    more = found.length > 0;
  }
  if (single.length > 0 && numbered.length > 0) refuse(single[0], numbered[0]);
  return [...existing(stem, ".sta", ".lab"), ...single, ...numbered];
}
