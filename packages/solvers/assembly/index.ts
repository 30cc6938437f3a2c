// The kernels, in AssemblyScript. Each works on units `first` to `end` of a job (see src/kernels/team.ts), and is given
// its thread's scratch and a place for its results. There is no static data: a new thread would overwrite it.
export { condition, disaggregate } from "./aggregates";
export { aggregateBands, relaxBands } from "./bands";
export { climb, sumCrossings } from "./basins";
export { mergeRoots, multiplyDense, multiplySparse } from "./dense";
export { stepFront, weighPages } from "./front";
export { eliminateColumn, fourDots, greatestRatio, mix, subtractFrom } from "./linear";
export { advance } from "./passage";
export { applyStencil, blendBand, blendLevels, evolveTransforms } from "./performability";
export { multiply, relax } from "./products";
export { aggregateColumns, sumRows, sweepColumns } from "./sparse";
export { substituteDown, substituteUp } from "./triangles";
export { combine, dot, norm, relativeChange, weigh } from "./vectors";
