// Builds what runs in a browser: the page in dist/page, and the library in dist/browser. It comes after build.mjs.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { root, step } from "./steps.mjs";

const at = (path) => join(root, path);
const packages = ["bdd", "models", "solvers", "checker", "library", "report"];
const inputs = [
  ...["scripts/browser.mjs", "pnpm-lock.yaml", "packages/models/generated", "packages/solvers/generated"],
  ...packages.map((name) => `packages/${name}/src`),
];
const threads = { engine: "packages/library/src/browser/engine.ts", thread: "packages/library/src/browser/thread.ts" };

/** A package's index also offers what only Node has. That falls away unused, and the build fails if it does not. */
const withoutNode = {
  name: "without Node",
  setup(build) {
    build.onResolve({ filter: /^(node:|minizlib$)/ }, () => ({ external: true, sideEffects: false }));
    build.onEnd(({ metafile }) => {
      const left = Object.values(metafile?.outputs ?? {}).flatMap(({ imports }) =>
        imports.filter((one) => one.external),
      );
      return { errors: left.map(({ path }) => ({ text: `A browser has no ${path}.` })) };
    });
  },
};

/** The licences of the libraries in a bundle, which have to travel with it. */
function licencesOf({ outputs }) {
  const files = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = [".", ...[...folders].sort()].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(at(`${folder}/package.json`), "utf8"));
    const file = readdirSync(at(folder)).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${file ? readFileSync(at(`${folder}/${file}`), "utf8").trim() : license}\n`;
  });
  return texts.join(`\n${"-".repeat(80)}\n\n`);
}

async function bundle(outdir, options) {
  const { build } = await import("esbuild");
  rmSync(at(outdir), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: root,
    outdir,
    bundle: true,
    format: "esm",
    target: ["chrome123", "firefox124", "safari17.5"],
    // Safari has no `using`. These are the symbols on which its translation falls back.
    banner: { js: 'for (const name of ["dispose", "asyncDispose"]) Symbol[name] ??= Symbol.for("Symbol." + name);' },
    legalComments: "none",
    metafile: true,
    plugins: [withoutNode],
    logLevel: "warning",
    ...options,
  });
  writeFileSync(at(`${outdir}/licences.txt`), licencesOf(metafile));
  return metafile;
}

// Each file stands alone, since the user's bundler treats a worker as a program of its own.
await step("browser library", { inputs, outputs: ["dist/browser/index.js"] }, () =>
  bundle("dist/browser", { entryPoints: { index: "packages/library/src/public.ts", ...threads } }),
);

const web = "packages/web/src";
await step("page", { inputs: [...inputs, web, "examples"], outputs: ["dist/page/index.html"] }, async () => {
  const names = readdirSync(at("examples")).filter((name) => !name.endsWith(".mjs"));
  const examples = Object.fromEntries(names.sort().map((name) => [name, readFileSync(at(`examples/${name}`), "utf8")]));
  const entryPoints = Object.entries({
    ...threads,
    main: `${web}/main.tsx`,
    "inspect-worker": `${web}/language/inspect-worker.ts`,
    "layout-worker": `${web}/language/layout-worker.ts`,
    style: `${web}/style/main.css`,
  }).map(([out, path]) => ({ out, in: path }));
  // The page and its workers share their chunks, and find each other by lying in one folder.
  const define = { EXAMPLE_FILES: JSON.stringify(JSON.stringify(examples)) };
  const { outputs } = await bundle("dist/page", { entryPoints, splitting: true, minify: true, define });
  copyFileSync(at(`${web}/icon.svg`), at("dist/page/icon.svg"));
  // The chunks would else be asked for only when the main script has arrived.
  const chunks = outputs["dist/page/main.js"].imports.filter(({ kind }) => kind === "import-statement");
  const links = chunks.map(({ path }) => `  <link rel="modulepreload" href="${basename(path)}">\n  `).join("");
  const html = readFileSync(at(`${web}/index.html`), "utf8");
  writeFileSync(at("dist/page/index.html"), html.replace("</head>", `${links}</head>`));
});
