// What the kernels of active-set.ts and their caller, paged-iterate.ts, agree on. It holds constants only.

// The results of `stepActiveSet`: the 1-norm and the maximum norm of the new vector, the 1-norm of what was dropped, the
// greatest exit rate that matters, the weighted sum, and the number of pages with mass whose successors are not listed.
export const RESULT_SUM = 0;
export const RESULT_PEAK = 1;
export const RESULT_DROPPED = 2;
export const RESULT_RATE = 3;
export const RESULT_DOT = 4;
export const RESULT_UNEXPANDED = 5;
