// Large chains in discrete time: those of the public benchmark set if it is given, and else our own.
import { join, resolve } from "node:path";
import { compare } from "./solving.mjs";
import { question } from "./support/cases.mjs";

/** PRISM's options are the fastest known for each case. */
function publicCases(folder) {
  const at = (name) => join(folder, `${name}.prism`);
  const slowest = (goal) => `filter(max, R=? [ F ${goal} ], "init")`;
  return [
    question(at("crowds"), "TotalRuns=5,CrowdSize=20", "P=? [ F observe0>1 ]", 0.08606905443651044, "-sparse -gs"),
    question(at("nand"), "N=40,K=4", "P=? [ F s=4 & z/N<0.1 ]", 0.6186822208152001, "-sparse -bgs"),
    question(at("herman.15"), "", slowest('"stable"'), 100 / 3, "-gs"),
    question(at("bluetooth"), "mrec=1", slowest("rec=mrec"), 8229, "-mtbdd"),
  ];
}

export default function discrete(bench) {
  const { PUBLIC, INIT_CWD = "." } = process.env;
  const own = [question("link.pm", "N=500000", "P=? [ F sent=N ]", (1 - 0.01 ** 3) ** 500_000, "-sparse -bgs")];
  compare(bench, "Discrete time", PUBLIC ? publicCases(resolve(INIT_CWD, PUBLIC)) : own);
}
