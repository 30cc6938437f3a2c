import type { Report } from "@sojourn/report";

/** JSON has neither large integers nor infinity, so these are strings. */
function spellOut(_key: string, value: unknown): unknown {
  const spelt = typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value));
  return spelt ? String(value) : value;
}

/** When a sweep builds several models, `models` has each of them and `model` only their type. */
export function* formatJson({ models, entries, trace }: Report): Generator<string> {
  const several = models.length > 1;
  const head = {
    model: several ? { type: models[0].summary.type } : (models[0]?.summary ?? {}),
    models: several ? models.map(({ constants, summary }) => ({ constants, ...summary })) : undefined,
    trace,
    results: [],
  };
  const empty = JSON.stringify(head, spellOut, 2);
  if (entries.length === 0) return yield `${empty}\n`;
  // The rows are made one by one, so that the whole text is never in memory.
  yield empty.slice(0, empty.lastIndexOf("]"));
  for (const [index, { at: _at, wholeJob: _wholeJob, ...row }] of entries.entries()) {
    yield `${index > 0 ? "," : ""}\n${JSON.stringify(row, spellOut, 2)}`.replaceAll("\n", "\n    ");
  }
  yield "\n  ]\n}\n";
}
