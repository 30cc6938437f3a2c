export { checkModel } from "./check-model.js";
export { checkProperties, checkStates, type Property } from "./check-properties.js";
export { definedConstants, evaluateConstant, undefinedConstants } from "./constants.js";
export { decodeSource } from "./decode.js";
export { parseModel, parseProperties, sourceOfDeclarations } from "./parse.js";
export type { Constants, GivenConstants } from "./scope.js";
export type { ModelSyntax, PropertiesSyntax } from "./syntax.js";
