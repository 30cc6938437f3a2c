import type { ModelType } from "../ir/semantics.js";
import { InputError } from "../ir/source.js";
import type { BuildOptions } from "../symbolic/build.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { type ChainKind, isChainFile, kindOf } from "./file-names.js";
import { spaceOf } from "./listed-space.js";
import type { Listing } from "./listing.js";
import { MemoryAccount } from "./memory-account.js";
import { readCompanions } from "./read/companions.js";
import { readCsv } from "./read/csv.js";
import { readDrn } from "./read/drn.js";
import type { ReadOptions } from "./read/generator.js";
import { type Input, placeIn } from "./read/lines.js";
import { readMatrixMarket } from "./read/matrix-market.js";
import { readTra } from "./read/tra.js";

export interface ImportOptions extends Pick<BuildOptions, "maxMemory">, Pick<ReadOptions, "transpose"> {
  /** For a matrix that could be a `ctmc` or a `dtmc`. By default it is a `ctmc`, unless it cannot be one. */
  readonly type?: ModelType;
}

export function readOptionsOf(name: string, { maxMemory, transpose, type }: ImportOptions): ReadOptions {
  if (type !== undefined && type !== "ctmc" && type !== "dtmc")
    throw new InputError(`\`type\` must be ctmc or dtmc, but it is ${type}`);
  return { memory: new MemoryAccount(name, maxMemory), transpose, type };
}

const readers: Record<ChainKind, (input: Input, options: ReadOptions) => Listing> = {
  ".tra": readTra,
  ".mtx": readMatrixMarket,
  ".csv": readCsv,
  ".tsv": readCsv,
  ".drn": readDrn,
};

/**
 * The chain in a file of the format that its extension names, by default `.tra`. Its companions follow it. All its states
 * count, reachable or not. Without a `.sta` file their numbers, from 0, are the variable `x`; without the label "init",
 * state 0 is initial.
 */
export function importChain([chain, ...companions]: readonly Input[], options: ImportOptions = {}): StateSpace {
  const read = isChainFile(chain.name) ? readers[kindOf(chain.name) as ChainKind] : readTra;
  const listing = read(chain, readOptionsOf(chain.name, options));
  readCompanions(companions, listing);
  return spaceOf(listing, placeIn(chain, 1, ""));
}
