// Finds copies that the text of a model treats alike. A copy is a list of variables, from any modules. Colour refinement
// proposes the copies; two are interchangeable only if swapping them maps the term of the system to itself.
import { remember } from "../ir/remember.js";
import type { Term, Terms } from "./terms.js";

export type Copy = readonly number[];

/** How far apart two variables of one copy may be, in commands that mention both. */
const ROUNDS = 3;

function mix(a: number, b: number): number {
  const mixed = Math.imul(a ^ (a >>> 15), 0x9e3779b1) ^ Math.imul(b + 0x7f4a7c15, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
}

export class Symmetries {
  /** The terms of the system, each after its parts. */
  private readonly order: readonly Term[];

  constructor(
    private readonly terms: Terms,
    private readonly system: Term,
    /** In the order in which copies are to be listed. */
    private readonly variables: readonly number[],
    private readonly spend: (steps: number) => void,
  ) {
    const used = new Set([system, ...variables]);
    for (const term of used) for (const part of terms.shapes[term].parts) used.add(part);
    this.order = [...used].sort((a, b) => a - b);
  }

  /** Classes of two or more copies, without a variable in common. `confirm` has the last word on each pair. */
  classes(confirm: (a: Copy, b: Copy) => boolean): Copy[][] {
    const cells = groups(this.variables, this.colours()).filter((cell) => cell.length > 1);
    const taken = new Set<number>();
    const found: Copy[][] = [];
    for (const cell of cells) {
      const partners = cells.filter((other) => other !== cell && other.length === cell.length);
      const classes: Copy[][] = [];
      for (const variable of cell) {
        const copy = taken.has(variable) ? [] : [variable, ...this.tiedTo(variable, partners)];
        if (copy.length === 0 || copy.some((one) => taken.has(one))) continue;
        const joins = (other: Copy): boolean => this.allowsSwap(other, copy) && confirm(other, copy);
        const home = classes.find((members) => joins(members[members.length - 1]));
        if (home) home.push(copy);
        else classes.push([copy]);
        for (const one of copy) taken.add(one);
      }
      for (const members of classes) {
        if (members.length > 1) found.push(members);
        else for (const one of members[0]) taken.delete(one);
      }
    }
    return found;
  }

  /** From each cell the variable, if any, that is told from all the others once `marked` is. */
  private tiedTo(marked: number, cells: readonly number[][]): number[] {
    if (cells.length === 0) return [];
    const colours = this.colours(marked);
    return cells.flatMap((cell) => {
      const single = groups(cell, colours).flatMap((group) => (group.length === 1 ? group : []));
      return single.sort((a, b) => colours[a] - colours[b]).slice(0, 1);
    });
  }

  /** By variable, a hash of all the places in which it stands. A symmetry that fixes `marked` keeps the colours. */
  private colours(marked?: number): Int32Array {
    const { shapes } = this.terms;
    const [colours, contexts] = [0, 1].map(() => new Int32Array(this.system + 1));
    if (marked !== undefined) colours[marked] = 1;
    const isVariable = new Set(this.variables);
    for (let round = 0; round < ROUNDS; round++) {
      this.spend(this.order.length);
      for (const term of this.order) {
        const { label, parts, isOrdered } = shapes[term];
        let sum = isVariable.has(term) ? colours[term] : 0;
        for (let at = 0; at < parts.length; at++) sum = (sum + mix(colours[parts[at]], isOrdered ? at : 0)) | 0;
        colours[term] = mix(sum, label);
      }
      contexts.fill(0);
      for (const term of this.order.toReversed()) {
        const { parts, isOrdered } = shapes[term];
        const around = mix(contexts[term], colours[term]);
        for (let at = 0; at < parts.length; at++) contexts[parts[at]] += mix(around, isOrdered ? at : 0);
      }
      for (const variable of this.variables) colours[variable] = mix(colours[variable], contexts[variable]);
    }
    return colours;
  }

  private allowsSwap(a: Copy, b: Copy): boolean {
    const { terms } = this;
    if (a.length !== b.length || a.some((one, at) => terms.shapes[one].label !== terms.shapes[b[at]].label))
      return false;
    this.spend(this.order.length);
    const images = new Map<Term, Term>();
    for (const [at, one] of a.entries()) images.set(one, b[at]).set(b[at], one);
    for (const term of this.order) {
      const shape = terms.shapes[term];
      if (!shape.parts.some((part) => images.has(part))) continue;
      const image = terms.find({ ...shape, parts: shape.parts.map((part) => images.get(part) ?? part) });
      if (image === undefined) return false;
      if (image !== term) images.set(term, image);
    }
    return !images.has(this.system);
  }
}

function groups(variables: readonly number[], colours: Int32Array): number[][] {
  const byColour = new Map<number, number[]>();
  for (const variable of variables) remember(byColour, colours[variable], () => []).push(variable);
  return [...byColour.values()];
}
