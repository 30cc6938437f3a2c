import { type Diagram, sourceLevels, targetLevels } from "@sojourn/bdd";
import {
  type BuildOptions,
  buildStateSpace,
  checkModel,
  type Model,
  parseModel,
  type StateSpace,
} from "@sojourn/models";
import { expect } from "vitest";

export const modelOf = (text: string): Model => checkModel(parseModel({ name: "test.sm", text }));

export const spaceOf = (text: string, options?: BuildOptions): StateSpace => buildStateSpace(modelOf(text), options);

/** The non-zero values of a function of the state, under keys such as `1,0`. */
export function vectorOf(space: StateSpace, vector: Diagram): Map<string, number> {
  const states = [...space.valuations(vector)];
  const entries = [...space.manager.entries(vector, sourceLevels(space.bits))];
  return new Map(entries.map(({ value }, index) => [states[index].join(), value]));
}

export const statesOf = (space: StateSpace, set: Diagram): string[] => [...vectorOf(space, set).keys()].sort();

/** The non-zero entries of a matrix, under keys such as `1,0>2,0`. */
export function matrixOf(space: StateSpace, matrix: Diagram): Map<string, number> {
  const { manager, bits, reachable } = space;
  const states = [...space.valuations(reachable)];
  const codes = [...manager.entries(reachable, sourceLevels(bits))];
  const names = new Map(codes.map((code, index) => [code.bits.join(""), states[index].join()]));
  const name = (path: readonly number[], side: number) =>
    names.get(path.filter((_, level) => level % 2 === side).join(""));
  const entries = [...manager.entries(matrix, [...sourceLevels(bits), ...targetLevels(bits)])];
  return new Map(entries.map(({ bits: path, value }) => [`${name(path, 0)}>${name(path, 1)}`, value]));
}

/** Adds up the terms by key, and expects the result but for rounding. */
export function expectSums(actual: Map<string, number>, terms: Iterable<readonly [string, number]>): void {
  const expected = new Map<string, number>();
  for (const [key, value] of terms) if (value !== 0) expected.set(key, (expected.get(key) ?? 0) + value);
  const agrees = (key: string) => Math.abs((actual.get(key) ?? 0) / (expected.get(key) ?? 0) - 1) < 1e-12;
  const wrong = [...actual.keys(), ...expected.keys()].filter((key) => !agrees(key));
  expect(wrong.slice(0, 3).map((key) => `${key}: ${actual.get(key)} instead of ${expected.get(key)}`)).toEqual([]);
}
