// The entry of the one script that holds the four lower packages for the command and for its engine threads.
export * as bdd from "@sojourn/bdd";
export * as checker from "@sojourn/checker";
export * as models from "@sojourn/models";
export * as solvers from "@sojourn/solvers";
export { default as papaparse } from "papaparse";
