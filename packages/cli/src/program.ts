import { existsSync } from "node:fs";
import type { Worker } from "node:worker_threads";
import { faultOf } from "@sojourn/library";
import { InputError } from "@sojourn/models";
import { Command, CommanderError } from "commander";
import { ask } from "./commands/ask.js";
import { addCheck } from "./commands/check.js";
import { addExport } from "./commands/export.js";
import { addInfo } from "./commands/info.js";
import { addPassage } from "./commands/passage.js";
import { addPerformability } from "./commands/performability.js";
import { refusePrismFlags } from "./commands/prism.js";
import { addSteady } from "./commands/steady.js";
import { addTrace } from "./commands/trace.js";
import { addTransient } from "./commands/transient.js";
import { addUi } from "./commands/ui.js";
import { addWorker } from "./commands/worker.js";
import { print } from "./files/print.js";
import { exitStatus, say, sayFault } from "./output/messages.js";
import { version } from "./version.js";

const commands = [addInfo, addCheck, addSteady, addTransient, addPerformability, addPassage, addTrace, addExport];

/** Runs a command line and sets the exit status. */
export async function run(words: readonly string[], engine?: Worker): Promise<void> {
  // Each write to standard output hears of its own error. One to standard error has nobody left to tell.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  const help: string[] = [];
  const program = new Command("sojourn")
    .description("Solves Markov chains and semi-Markov models written in the PRISM language or JANI.")
    .version(version)
    .configureOutput({ writeErr: say, writeOut: (text) => help.push(text) })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText("after", "\nExample:\n  sojourn steady examples/datacenter.sm")
    .exitOverride();
  for (const add of commands) add(program, (asking, options) => ask(asking, options, engine));
  addUi(program);
  addWorker(program, engine);
  try {
    refusePrismFlags(words, program);
    const [first = ""] = words;
    if (first.includes(".") && existsSync(first)) {
      throw new InputError(`a command comes before the model, as in: sojourn check ${words.join(" ")}`);
    }
    await program.parseAsync(words, { from: "user" }).catch((error) => {
      if (!(error instanceof CommanderError)) throw error;
      process.exitCode = error.exitCode === 0 ? 0 : exitStatus.input;
    });
    await print(help);
  } catch (error) {
    const fault = faultOf(error);
    sayFault(fault);
    process.exitCode = exitStatus[fault.kind];
  }
}
