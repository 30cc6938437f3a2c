#!/usr/bin/env node
import { run } from "./commands/program.js";

// A reader such as `head` may leave before we have finished.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
await run(process.argv.slice(2));
