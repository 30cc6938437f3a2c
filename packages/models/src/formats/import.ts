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

export interface ImportOptions extends Pick<BuildOptions, "maxMemory">, Pick<ReadOptions, "transpose"> {}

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
export function importChain(
  [chain, ...companions]: readonly Input[],
  { maxMemory, transpose }: ImportOptions = {},
): StateSpace {
  const read = isChainFile(chain.name) ? readers[kindOf(chain.name) as ChainKind] : readTra;
  const listing = read(chain, { memory: new MemoryAccount(chain.name, maxMemory), transpose });
  readCompanions(companions, listing);
  return spaceOf(listing, placeIn(chain, 1, ""));
}
