// A kernel is an exported function that begins with `first, end, scratch, result`. It works on units `first` to `end` of
// a job (see src/runtime/thread-pool.ts), and is given its thread's scratch and a place for its results. There is no
// static data: a new thread would overwrite it.
//
// What an address points to. The build turns each kernel's signature into a typed binding, in which these are arrays.
export type Doubles = usize;
export type Words = usize;
export type Records = usize;

// An array that is left out arrives as address 0.
export type OptionalDoubles = usize;
export type OptionalWords = usize;
export type OptionalRecords = usize;
