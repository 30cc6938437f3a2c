import type { Variable } from "../ir/model.js";
import type { Place } from "../ir/source.js";
import type { TransitionList } from "./transition-list.js";

/** The types whose chain is all in one matrix. */
export type ChainType = "ctmc" | "dtmc";

export interface StateTable {
  readonly variables: readonly Variable[];
  /** For each variable, its value in each state. */
  readonly columns: readonly Float64Array[];
  /** The states, in the lexicographic order of their values. */
  readonly order: Uint32Array;
}

export interface ListedRewards {
  readonly place: Place;
  name?: string;
  /** By state. */
  state?: ArrayLike<number>;
  /** By position in the sorted list of transitions. */
  transition?: Float64Array;
}

/** What the files of a chain say, in their own numbering of its states. */
export interface Listing {
  readonly type: ChainType;
  /** Sorted. */
  readonly list: TransitionList;
  table?: StateTable;
  /** The states of each label, `init` and `deadlock` among them. */
  readonly labels: Map<string, readonly number[]>;
  readonly rewards: ListedRewards[];
  readonly warnings: string[];
}

export function listingOf(type: ChainType, list: TransitionList, warnings: string[] = []): Listing {
  list.sort();
  return { type, list, labels: new Map(), rewards: [], warnings };
}
