// A suite is a record of lists of cases:
//   building                          large state spaces
//   steady, reachability, transient   one property each
//   memory                            the same under a `limit`
//   counted                           a state space that is only counted
//   aggregated                        steady states, with the multilevel paper's `steps` where it has the model
//   products, growth                  matrices for the kernels: assorted ones, and one model at three sizes
//   stiff                             small chains, with a set of `states`
// A case has a `name`, a `file` and `constants`. It may have a `property`, its `reference` value, and PRISM's `options`.
import { basename } from "node:path";

/** The name is the file's, with the first constant. */
export function model(file, constants = "", more = {}) {
  const name = [basename(file).replace(/\.[a-z]+$/, ""), ...constants.split(",", 1)].join(" ").trim();
  return { name, file, constants, ...more };
}

export function question(file, constants, property, reference, options = "-sparse") {
  return model(file, constants, { property, reference, options });
}

/** All cases with a property, named by their kind. */
export function solving({ steady, reachability, transient }) {
  return Object.entries({ steady, reach: reachability, transient }).flatMap(([kind, cases]) =>
    cases.map((item) => ({ ...item, kind, name: `${kind} ${item.name}` })),
  );
}

// Both suites have these, with references that are good to about 2e-9.
export const MSMQ = question("msmq.sm", "K=5,NS=2,serve=1,walk=10", 'R{"len5"}=? [ S ]', 4.00910250766, "");
export const REPAIRMAN = question(
  "emr.sm",
  "K=250,r=100,rho=1,mu=80,nu=100,c=0.5",
  'R{"failed"}=? [ I=2 ]',
  63.18798103704,
);

export function sojournArguments({ file, constants, property }) {
  return [
    property ? "check" : "info",
    file,
    ...(constants ? ["-c", constants] : []),
    ...(property ? ["-p", property] : []),
  ];
}

export function prismArguments({ file, constants, property, options }) {
  const question = property ? ["-pf", property, "-maxiters", "10000000"] : [];
  return [file, ...(constants ? ["-const", constants] : []), ...question, ...(options ? options.split(" ") : [])];
}

export function relativeError(value, { reference }) {
  return value === undefined ? undefined : Math.abs(value / reference - 1);
}
