// The entry of the one script that holds the three lower packages for the command and for its engine threads.
export * as bdd from "@sojourn/bdd";
export * as models from "@sojourn/models";
export * as solvers from "@sojourn/solvers";
