// Run by the build. V8 compiles a function when it is first called, so the cache is written after some typical work.
import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { cacheFile, core, script } from "./cached-core.js";

const text = `ctmc
const int K = 20;
const double arrival = 1.5;
formula total = first + second;
module front
  first : [0..K];
  [] first < K -> arrival : (first' = first + 1);
  [pass] first > 0 -> 2 * min(first, 3) : (first' = first - 1);
endmodule
module back
  second : [0..K];
  up : bool init true;
  [pass] second < K -> (second' = second + 1);
  [] up & second > 0 -> 4 : (second' = second - 1) + 0.1 : (up' = false);
  [] !up -> 1 : (up' = true);
endmodule
label "full" = first = K | second = K;
rewards "jobs" true : total; [pass] true : 1; endrewards`;
const properties = ['S=? [ "full" ]', 'R{"jobs"}=? [ F total=6 ]', 'P=? [ up U<=2 "full" ]', 'R{"jobs"}=? [ C<=300 ]'];

// A collection would drop the bytecode of what has run only once. The cache records the flags, so this one is set back.
setFlagsFromString("--no-flush-bytecode");
const { models, solvers, checker } = core;
using workspace = new solvers.Workspace({ threads: 1 });
const analysis = new checker.Analysis(models.checkModel(models.parseModel({ name: "warm-up", text })), { workspace });
analysis.summary();
for (const method of ["auto", "gs"]) {
  const question = { kind: "check", properties: properties.map((text) => ({ name: "warm-up", text })) } as const;
  Array.from(analysis.answer(question, { method }));
}
Array.from(analysis.answer({ kind: "steady" }));
Array.from(analysis.answer({ kind: "transient", times: [1, 2] }));
setFlagsFromString("--flush-bytecode");
writeFileSync(cacheFile, script.createCachedData());
