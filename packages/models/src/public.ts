// What `sojourn/models` publishes. Every name here has to keep working in later releases.

export { importChain } from "./formats/import.js";
export { type ExportedFile, exportFiles } from "./formats/write/export.js";
export type { Model } from "./ir/model.js";
export { InputError, type Source } from "./ir/source.js";
export { checkModel } from "./prism/check-model.js";
export { parseModel } from "./prism/parse.js";
export type { Constants } from "./prism/scope.js";
export { type BuildOptions, buildStateSpace } from "./symbolic/build.js";
export type { StateSpace } from "./symbolic/state-space.js";
