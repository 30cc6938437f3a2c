// In docs/language.md, a `csl` block belongs to the model before it, and a comment gives each property's value.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyse, check } from "./support/ask.js";

const page = readFileSync(new URL("../../../docs/language.md", import.meta.url), "utf8");
const sections = page.split("```prism\n").slice(1);

test("the page has models", () => {
  expect(sections.length).toBeGreaterThanOrEqual(3);
});

test.each(sections)("model %# has the values that the page gives", (section) => {
  const analysis = analyse(section.slice(0, section.indexOf("```")));
  expect(analysis.summary().states).toBeGreaterThan(1n);
  for (const [, properties] of section.matchAll(/```csl\n(.*?)```/gs)) {
    const stated = [...properties.matchAll(/\/\/ ([^,\s]+)/g)].map(([, value]) => JSON.parse(value));
    const rows = check(analysis, properties, { epsilon: 1e-9 });
    expect(rows.map(({ value }) => (typeof value === "number" ? Number(value.toPrecision(6)) : value))).toEqual(stated);
  }
});
