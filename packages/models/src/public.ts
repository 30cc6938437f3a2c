// What `sojourn/models` publishes. Every name here has to keep working in later releases.

export { type ExportedFile, exportFiles } from "./formats/export.js";
export { importChain } from "./formats/import.js";
export { checkModel } from "./language/check-model.js";
export type { Model } from "./language/model.js";
export { parseModel } from "./language/parse.js";
export type { Constants } from "./language/scope.js";
export { InputError, type Source } from "./language/source.js";
export { type BuildOptions, buildStateSpace } from "./symbolic/build.js";
export type { StateSpace } from "./symbolic/state-space.js";
