import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/command.js";

const tables = readFileSync(join(root, "docs/architecture.md"), "utf8").split("\n\n");

test.each(readdirSync(join(root, "packages")))("the architecture names every folder of %s", (name) => {
  const source = `packages/${name}/src`;
  const table = tables.find((text) => text.startsWith(`| \`${source}\``));
  const folders = readdirSync(join(root, source), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  expect(folders.length).toBeGreaterThan(0);
  expect(folders.map((folder) => folder.name).filter((folder) => !table.includes(`\`${folder}\``))).toEqual([]);
});
