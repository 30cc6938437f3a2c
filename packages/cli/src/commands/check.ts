import { readSource } from "@sojourn/library";
import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addResources, addSolving, addVector, modelCommand, type Options } from "./options.js";

export function addCheck(program: Command, ask: Ask): void {
  const command = modelCommand(program, "check", "properties in CSL, PCTL or LTL")
    .argument("[properties]", "a file of properties")
    .option(
      "-p, --property <text>",
      "a property, or the name of one in a JANI file (repeatable)",
      (text, earlier: string[] = []) => [...earlier, text],
    );
  addSolving(command, "check");
  addResources(addVector(addOutput(command), "the value of each property in each state"));
  addExample(
    command,
    "check examples/raid.sm examples/raid.csl",
    `check examples/raid.sm -p 'P=? [ F<=T "lost" ]' -c T=1e4:1e4:5e4`,
  );
  command.action((model: string, file: string | undefined, options: Options & { property?: string[] }) => {
    const typed = (options.property ?? []).map((text, index) => ({ name: `property ${index + 1}`, text }));
    const properties = [...(file === undefined ? [] : [readSource(file)]), ...typed];
    return ask({ model, question: { kind: "check", properties }, inputs: file === undefined ? [] : [file] }, options);
  });
}
