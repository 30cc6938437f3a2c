import type { Report } from "./report.js";

/** JSON has neither large integers nor infinity, so these are strings. */
function spellOut(_key: string, value: unknown): unknown {
  const spelt = typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value));
  return spelt ? String(value) : value;
}

/** When a sweep builds several models, `models` has each of them and `model` only their type. */
export function formatJson({ models, entries }: Report): string {
  const several = models.length > 1;
  const document = {
    model: several ? { type: models[0].summary.type } : (models[0]?.summary ?? {}),
    models: several ? models.map(({ constants, summary }) => ({ constants, ...summary })) : undefined,
    results: entries.map(({ at: _at, wholeJob: _wholeJob, ...row }) => row),
  };
  return `${JSON.stringify(document, spellOut, 2)}\n`;
}
