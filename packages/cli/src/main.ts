#!/usr/bin/env node
import { startEngine } from "./jobs/start-engine.js";

// A reader such as `head` may leave before we have finished.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
// The engine loads on one core while the command line is read on another.
const engine = startEngine();
const { run } = await import("./commands/program.js");
await run(process.argv.slice(2), engine);
