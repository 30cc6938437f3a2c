export { type Observed, observationOf, partsOf } from "./observed.js";
export { Reducer } from "./reducer.js";
export { errorOfSlack, horizonOf } from "./slack.js";
