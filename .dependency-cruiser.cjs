// The layers of docs/architecture.md. A package or a folder may import only those before it in its list.
const PACKAGES = {
  bdd: [],
  models: ["bdd"],
  solvers: ["bdd"],
  checker: ["bdd", "models", "solvers"],
  library: ["bdd", "models", "solvers", "checker"],
  report: ["bdd", "models", "solvers", "checker", "library"],
  cli: ["bdd", "models", "solvers", "checker", "library", "report"],
  web: ["bdd", "models", "solvers", "checker", "library", "report"],
};

// biome-ignore format: a list reads best on one line
const FOLDERS = {
  bdd: ["diagram", "matrix"],

  models: ["ir", "prism", "jani", "symbolic", "explicit", "ltl", "reduction", "simulation", "formats", "truncation"],

  solvers: [
    "core", "runtime", "matrix", "direct", "iterative", "multilevel", "certify", "linear",
    "transient", "discrete", "laplace", "passage", "performability", "simulation", "policy", "methods",
  ],

  checker: ["core", "logic", "reduction", "backends", "measures", "session"],

  library: ["jobs", "browser", "node"],

  report: ["words", "results", "plot"],

  web: ["work", "language", "session", "views"],
};

/** An entry point of its own, which takes from any folder just what a thread needs. */
const WORKER_PROGRAM = "/runtime/node-worker\\.ts$";

const source = (name) => `^packages/${name}/src/`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });

const packageRules = Object.entries(PACKAGES).flatMap(([name, lower]) => [
  rule(`layer-${name}`, { path: source(name) }, { path: source("[^/]+"), pathNot: [name, ...lower].map(source) }),
  rule(`entry-${name}`, { pathNot: source(name) }, { path: source(name), pathNot: `${source(name)}index\\.ts$` }),
]);

const folderRules = Object.entries(FOLDERS).flatMap(([name, folders]) => {
  const inside = (folder) => `${source(name)}${folder}/`;
  return folders.flatMap((folder, at) => [
    rule(
      `layer-${name}-${folder}`,
      { path: inside(folder), pathNot: WORKER_PROGRAM },
      { path: inside("[^/]+"), pathNot: folders.slice(0, at + 1).map(inside) },
    ),
    ...(["solvers", "checker"].includes(name)
      ? [
          rule(
            `entry-${name}-${folder}`,
            { pathNot: [inside(folder), WORKER_PROGRAM] },
            { path: inside(folder), pathNot: `${inside(folder)}index\\.ts$` },
          ),
        ]
      : []),
  ]);
});

module.exports = {
  forbidden: [
    rule("no-cycle", {}, { circular: true }),
    rule("unresolved", {}, { couldNotResolve: true, pathNot: "/generated/" }),
    ...packageRules,
    ...folderRules,
    rule(
      "node-only-in-host",
      {
        path: source("(bdd|models|solvers|checker|library|report|web)"),
        pathNot: ["/runtime/node-", "/library/src/node/"],
      },
      { dependencyTypes: ["core"] },
    ),
  ],
  options: {
    parser: "tsc",
    tsPreCompilationDeps: true,
    doNotFollow: { path: ["node_modules", "/generated/", "/assembly/"] },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
