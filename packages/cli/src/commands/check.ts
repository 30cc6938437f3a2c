import { readSource } from "@sojourn/library";
import { InputError } from "@sojourn/models";
import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addResources, addSolving, addVector, modelCommand, type Options } from "./options.js";

export function addCheck(program: Command, ask: Ask): void {
  const command = modelCommand(program, "check", "CSL properties")
    .argument("[properties]", "a file of properties")
    .option("-p, --property <text>", "a property (repeatable)", (text, earlier: string[] = []) => [...earlier, text]);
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
    if (properties.length === 0) {
      throw new InputError("give a file of properties, or one with -p; `sojourn steady` needs none");
    }
    return ask({ model, question: { kind: "check", properties }, inputs: file === undefined ? [] : [file] }, options);
  });
}
