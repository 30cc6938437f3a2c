// The manual's programs, as a user of strict TypeScript would compile them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch, root, scratch } from "./support/command.js";
import { stepsOfPage } from "./support/transcript.js";

const slips = `import { loadModel } from "sojourn";
// @ts-expect-error
const model = loadModel("", { constant: { K: 1 } });
// @ts-expect-error
await model.steady({ epsilom: 1e-3 });
`;

test("the programs of the manual compile, and an unknown option does not", async () => {
  const programs = ["library", "bdd"]
    .flatMap((page) => stepsOfPage(readFileSync(join(root, `docs/${page}.md`), "utf8").split("\n")))
    .flatMap(({ file, text }) => (file?.endsWith(".mjs") ? [[file.replace(".mjs", ".mts"), text]] : []));
  expect(programs.length).toBeGreaterThan(4);
  const entries = {
    sojourn: "library",
    "sojourn/bdd": "bdd",
    "sojourn/models": "models",
    "sojourn/solvers": "checker",
  };
  const paths = Object.entries(entries).map(([name, folder]) => [
    name,
    [join(root, `packages/${folder}/src/public.ts`)],
  ]);
  const compilerOptions = {
    rootDir: "/",
    typeRoots: [join(root, "node_modules/@types")],
    paths: Object.fromEntries(paths),
  };
  const config = JSON.stringify({ extends: join(root, "tsconfig.json"), compilerOptions, include: ["*.mts"] });
  const cwd = scratch({ ...Object.fromEntries(programs), "slips.mts": slips, "tsconfig.json": config });
  const { status, stdout } = await launch(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], { cwd })
    .ended;
  expect([status, stdout]).toEqual([0, ""]);
});
