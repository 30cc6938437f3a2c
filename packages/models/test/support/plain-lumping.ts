// The coarsest ordinary lumping by the textbook, on a list of states, in exact arithmetic.
import type { StateSpace } from "@sojourn/models";
import { matrixOf, statesOf } from "./spaces.js";

/** The double times 2^200. */
const exactly = (value: number): bigint => BigInt(value * 2 ** 200);

interface Options {
  readonly seesLoops: boolean;
  /** From a rate to a whole number. */
  readonly scale?: (rate: number) => bigint;
}

/** The blocks, each as its sorted states. `colourOf` gives what a state shows. */
export function plainLumping(
  space: StateSpace,
  colourOf: (state: string) => unknown,
  { seesLoops, scale = exactly }: Options,
): string[][] {
  const states = statesOf(space, space.reachable);
  const rows = new Map(states.map((state) => [state, [] as [string, bigint][]]));
  for (const [pair, rate] of matrixOf(space, space.rates)) {
    const [from, to] = pair.split(">");
    rows.get(from)?.push([to, scale(rate)]);
  }
  let blocks = groupsOf(states, (state) => `${colourOf(state)}`);
  for (;;) {
    const blockOf = new Map(blocks.flatMap((block, number) => block.map((state) => [state, number])));
    const finer = groupsOf(states, (state) => {
      const sums = new Map<number | undefined, bigint>();
      for (const [to, rate] of rows.get(state) ?? [])
        sums.set(blockOf.get(to), (sums.get(blockOf.get(to)) ?? 0n) + rate);
      if (!seesLoops) sums.delete(blockOf.get(state));
      return `${blockOf.get(state)} ${[...sums].sort().join(" ")}`;
    });
    if (finer.length === blocks.length) return blocks;
    blocks = finer;
  }
}

export function groupsOf(states: readonly string[], keyOf: (state: string) => unknown): string[][] {
  const groups = new Map<unknown, string[]>();
  for (const state of states) {
    const key = keyOf(state);
    if (!groups.get(key)?.push(state)) groups.set(key, [state]);
  }
  return [...groups.values()];
}
