// What a PRISM user types out of habit, and our spelling of it.
import { InputError } from "@sojourn/models";

const spellings: readonly (readonly [flags: string, advice: string])[] = [
  ["const", "write --const N=5 or -c N=5"],
  ["pf pctl csl", "write sojourn check MODEL -p 'PROPERTY'"],
  ["prop property", "write sojourn check MODEL -p 'PROPERTY', or give a property file to check all that it holds"],
  ["ss steadystate exportss exportsteadystate", "write sojourn steady MODEL --vector FILE"],
  ["tr transient exporttr exporttransient", "write sojourn transient MODEL --time LIST --vector FILE"],
  ["e epsilon", "write --epsilon"],
  ["abs absolute", "write --absolute"],
  ["rel relative", "leave it out: the error is relative unless you add --absolute"],
  ["pow pwr power", "write --method power"],
  ["jac jacobi", "write --method jacobi"],
  ["gs gaussseidel bgs bgaussseidel pgs bpgs", "write --method gs"],
  ["jor", "write --method jor"],
  ["sor bsor psor bpsor", "write --method sor"],
  ["fau", "write --method lu"],
  ["omega", "write --omega"],
  ["cuddmaxmem javamaxmem", "write --max-memory 4G"],
  ["exportresults", "write --csv or --json, and redirect the output"],
  [
    "exportmodel exporttrans exportstates exportlabels exportrewards exportstaterewards exporttransrewards exportdot",
    "write sojourn export MODEL FILE...",
  ],
  ["importmodel importtrans importstates importlabels", "give the .tra file as the model"],
  ["m mtbdd s sparse hybrid ex explicit", "leave it out: Sojourn has one engine"],
  ["maxiters", "leave it out: an iteration runs until it meets --epsilon or stalls"],
  ["ctmc", "leave it out: the model's first word gives its type"],
  ["help", "write --help"],
  ["version", "write --version"],
];

/** Must come before the options are parsed, which would read `-const` as `-c onst`. */
export function refusePrismFlags(words: readonly string[]): void {
  for (const [index, word] of words.entries()) {
    const isProperty = ["-p", "--property"].includes(words[index - 1]);
    const found = spellings.find(([flags]) => flags.split(" ").some((flag) => word === `-${flag}`));
    if (found && !isProperty) throw new InputError(`${word} is PRISM's flag; ${found[1]}`);
  }
}
