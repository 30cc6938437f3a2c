// `.tra` files: PRISM's, with a line for each transition or for each row, and Storm's.
import type { Listing } from "../listing.js";
import { MAX_COUNT } from "../transition-list.js";
import type { ReadOptions } from "./generator.js";
import { type Input, placeOfLine } from "./lines.js";
import { declaredType, MatrixReader } from "./matrix.js";
import { Scanner } from "./scanner.js";

export function readTra(input: Input, options: ReadOptions): Listing {
  return Scanner.read(input, "'states transitions'", { separators: ":" }, (scanner) => {
    const isStorms = scanner.count === 1 && /^[a-z]+$/i.test(scanner.field(0));
    const declared = isStorms ? scanner.field(0) : scanner.inHeading(/Transitions \((\w+)\)/)?.groups[1];
    const typed = { ...options, type: declared ? declaredType(declared, options, scanner.place()) : options.type };
    const reader = isStorms ? readStorms(scanner, typed) : readPrisms(scanner, typed);
    return reader.finish({ precision: scanner.precision, firstRow: 0, placeOf: (line) => placeOfLine(input, line) });
  });
}

function readPrisms(scanner: Scanner, options: ReadOptions): MatrixReader {
  if (scanner.count === 3)
    scanner.fail("expected 'states transitions' on this line; only an MDP has three numbers here");
  scanner.expectFields(2, 2, "states transitions");
  const states = scanner.integer(0, "the number of states", 1, MAX_COUNT);
  const count = scanner.integer(1, "the number of transitions", 0, MAX_COUNT);
  const reader = new MatrixReader(options, "list", states, count);
  let found = 0;
  const add = (target: number, rate: number, action?: number): void => {
    if (++found > count) scanner.fail(`there should be ${count} transitions, but this is one more`);
    addTransition(scanner, reader, states, target, rate, action);
  };
  while (scanner.next()) {
    if (scanner.count > 1 && !scanner.text.includes(":")) {
      scanner.expectFields(3, 4, "source target rate [action]");
      add(1, 2, scanner.count > 3 ? 3 : undefined);
      continue;
    }
    // A whole row. The scanner's fields run on through the colons.
    let field = 1;
    for (const entry of scanner.text.trim().split(/\s+/).slice(1)) {
      if (!/^[^:]+:[^:]+(:[^:]+)?$/.test(entry)) scanner.fail("expected 'rate:target[:action]'", field);
      const { length } = entry.split(":");
      add(field + 1, field, length > 2 ? field + 2 : undefined);
      field += length;
    }
    if (field < scanner.count) scanner.fail("expected 'source rate:target ...' on this line");
    scanner.integer(0, "a state", 0, states - 1);
  }
  if (found < count) scanner.failShort(found, count, "transitions");
  return reader;
}

/** It has no counts, so the highest state is the last one. */
function readStorms(scanner: Scanner, options: ReadOptions): MatrixReader {
  const reader = new MatrixReader(options, "list", 0);
  while (scanner.next()) {
    scanner.expectFields(3, 3, "source target rate");
    if (scanner.text.includes(":")) scanner.fail("expected 'source target rate' on this line");
    addTransition(scanner, reader, MAX_COUNT, 1, 2);
  }
  if (reader.list.states === 0) scanner.fail("the file ends before its first transition");
  return reader;
}

/** The source is the first field, and the others are given by their positions. */
function addTransition(
  scanner: Scanner,
  reader: MatrixReader,
  states: number,
  targetField: number,
  rateField: number,
  actionField?: number,
): void {
  const action = actionField === undefined ? "" : scanner.field(actionField);
  if (action && !/^[A-Za-z_]/.test(action)) scanner.fail("an action must be a name", actionField);
  const source = scanner.integer(0, "a state", 0, states - 1);
  const target = scanner.integer(targetField, "a state", 0, states - 1);
  const rate = scanner.rate(rateField);
  reader.list.states = Math.max(reader.list.states, source + 1, target + 1);
  const fault = reader.add(source, target, rate, scanner.line, action);
  if (fault) scanner.fail(fault);
}
