// What `sojourn/solvers` publishes. Every name here has to keep working in later releases.
export {};
