import { checkExportName } from "@sojourn/models";
import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addResources, modelCommand, type Options } from "./options.js";

export function addExport(program: Command, ask: Ask): void {
  const command = modelCommand(program, "export", "write the chain to files, in the formats of their extensions")
    .argument(
      "<files...>",
      ".tra .sta .lab .srew .trew .mtx .jani .dot, or .dd.dot for the decision diagram; - prints a .tra",
    )
    .option("--json", "print the size of the model as one JSON object");
  addResources(command);
  addExample(command, "export examples/datacenter.sm out.tra out.sta out.lab");
  command.action((model: string, exports: string[], options: Options) => {
    for (const name of exports) if (name !== "-") checkExportName(name);
    return ask({ model, exports: [...new Set(exports)] }, options);
  });
}
