// `npm start` solves an example; `npm start -- ARGS` runs any command.
await import("./setup.mjs");
if (process.argv[2] === "ui") await import("./browser.mjs");
// npm moves to the package's root, but the paths in ARGS are relative to where the user stands.
if (process.argv.length > 2) process.chdir(process.env.INIT_CWD ?? ".");
else process.argv.push("steady", "examples/datacenter.sm");
await import("../dist/sojourn.js");
