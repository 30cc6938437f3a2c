// Chains for the numerical tests, as lists of [source, target, rate]. A negative target stands for absorption.
import { Manager, ONE, StateIndex, ZERO } from "@sojourn/bdd";
import { CompressedChain, TiledChain } from "../../src/matrix/index.js";

export type Transitions = readonly (readonly [number, number, number])[];

/** Builds the chain through a diagram, as a model's chain is built. Rates of a repeated pair add up. */
export function chainOf(workspace, size, transitions: Transitions, pageSize?) {
  const manager = new Manager();
  const bits = Math.ceil(Math.log2(size + 1));
  const build = (part, level) => {
    if (part.length === 0) return ZERO;
    if (level === 2 * bits) return manager.constant(part.reduce((sum, [, , rate]) => sum + rate, 0));
    const bitOf = (entry) => ((entry[level % 2] < 0 ? size : entry[level % 2]) >> (bits - 1 - (level >> 1))) & 1;
    const [low, high] = [0, 1].map((bit) =>
      build(
        part.filter((entry) => bitOf(entry) === bit),
        level + 1,
      ),
    );
    return manager.node(level, low, high);
  };
  let states = ZERO;
  for (let bit = bits - 1; bit >= 0; bit--) {
    const set = (size >> (bits - 1 - bit)) & 1;
    states = set ? manager.node(2 * bit, ONE, states) : manager.node(2 * bit, states, ZERO);
  }
  return new TiledChain(workspace, new StateIndex(manager, states, bits, pageSize), build(transitions, 0));
}

/** Each pair is listed once. */
export function compressedOf(workspace, { size, transitions }) {
  return new CompressedChain(workspace, size, (visit) => {
    for (const [source, target, rate] of transitions) visit(source, target, rate);
  });
}

/** A birth-death chain on 0 .. size - 1, with the rates out of each state. */
export function birthDeath(size, up, down): Transitions {
  return Array.from({ length: size - 1 }, (_, state) => [
    [state, state + 1, up(state)] as const,
    [state + 1, state, down(state + 1)] as const,
  ]).flat();
}

/** Two states, with the rates between them. */
export const toggle = (on, off) => ({
  size: 2,
  transitions: birthDeath(
    2,
    () => on,
    () => off,
  ),
});

/** Chains that run side by side, the first as the most significant digit of the state. */
export function independent(...parts: { size: number; transitions: Transitions }[]) {
  return parts.reduce((outer, inner) => {
    const transitions: [number, number, number][] = [];
    for (const [source, target, rate] of outer.transitions) {
      for (let state = 0; state < inner.size; state++) {
        transitions.push([source * inner.size + state, target * inner.size + state, rate]);
      }
    }
    for (let base = 0; base < outer.size * inner.size; base += inner.size) {
      for (const [source, target, rate] of inner.transitions) transitions.push([base + source, base + target, rate]);
    }
    return { size: outer.size * inner.size, transitions };
  });
}
