export { horizonOf, type Observed, observationOf, partsOf } from "./observed.js";
export { Reducer } from "./reducer.js";
export { errorOfSlack, toleratesSlack } from "./slack.js";
