// What a PRISM user types out of habit, and our spelling of it.
import { InputError } from "@sojourn/models";
import type { Command } from "commander";

const none = (what: string) => `Sojourn has no counterpart, as it ${what}`;

const spellings: readonly (readonly [flags: string, advice: string])[] = [
  ["const", "write --const N=5 or -c N=5"],
  ["pf pctl csl", "write sojourn check MODEL -p 'PROPERTY'"],
  [
    "prop property properties",
    "write sojourn check MODEL -p 'PROPERTY', or give a property file to check all that it holds",
  ],
  ["ss steadystate exportss exportsteadystate", "write sojourn steady MODEL --vector FILE"],
  ["tr transient exporttr exporttransient", "write sojourn transient MODEL --time LIST --vector FILE"],
  ["exportvector", "write sojourn check MODEL -p 'PROPERTY' --vector FILE"],
  ["importinitdist", "write --initial FILE, with a file as --vector writes it"],
  ["e epsilon", "write --epsilon"],
  ["abs absolute", "write --absolute"],
  ["rel relative", "leave it out: the error is relative unless you add --absolute"],
  ["intervaliter ii", "write --certify"],
  ["pow pwr power", "write --method power"],
  ["jac jacobi", "write --method jacobi"],
  ["gs gaussseidel bgs bgaussseidel pgs pgaussseidel bpgs bpgaussseidel", "write --method gs"],
  ["jor", "write --method jor"],
  ["sor bsor psor bpsor", "write --method sor"],
  ["transientmethod", "write --method su or --method lu"],
  ["fau", "write --method lu"],
  ["fauepsilon faudelta fauarraythreshold fauintervals fauinitival", "write --method lu, which goes by --epsilon"],
  ["omega", "write --omega"],
  ["cuddmaxmem javamaxmem", "write --max-memory 4G"],
  ["v verbose extraddinfo extrareachinfo", "write --explain, or sojourn info MODEL for the sizes of the diagrams"],
  ["exportresults", "write --csv or --json, and redirect the output"],
  ["mainlog techlog", "redirect the output, and standard error for the messages"],
  [
    "exportmodel exporttrans exportstates exportlabels exportrewards exportstaterewards exporttransrewards exportdot " +
      "exporttransdot exporttransdotstates exportmatlab exportmrmc exportrows exportordered exportunordered",
    "write sojourn export MODEL FILE..., where each extension gives a format",
  ],
  [
    "importmodel importtrans importstates importlabels importstaterewards importtransrewards",
    "give the .tra file as the model; the files of the same name beside it are read too",
  ],
  ["build nobuild", "write sojourn info MODEL"],
  ["noprobchecks", "write --out-of-range drop for an update that leaves its range"],
  ["m mtbdd s sparse hybrid ex explicit", "leave it out: Sojourn has one engine"],
  ["maxiters", "leave it out: an iteration runs until it meets --epsilon or stalls"],
  ["ctmc dtmc", "leave it out, as a model's first word gives its type; for a matrix, write --type ctmc or --type dtmc"],
  ["fixdl nofixdl", "leave it out: a deadlock lasts for ever, and gets a warning"],
  [
    "heuristic topological nopre noprob0 noprob1 noprerel nocompact sbl sbmax gsl sorl gsmax sormax nossdetect " +
      "sccmethod bsccmethod o1 o2 noreach nobscc frontier bfs cuddepsilon javastack javaparams ddextrastatevars " +
      "ddextraactionvars ddsanity sumroundoff",
    "leave it out: Sojourn needs no such tuning",
  ],
  [
    "param paramprecision paramsplit parambisim paramfunction paramelimorder paramrandompoints " +
      "paramdagmaxerror paramsubsumeregions",
    `${none("solves with numbers only")}; -c rate=0.1:0.1:1 sweeps a constant`,
  ],
  ["exact", `${none("computes with doubles")}; --epsilon 1e-12 asks for more digits`],
  ["sim simmethod simpathlen simvar simmaxrwd simmanual", "write --method simulation"],
  ["simsamples simwidth simapprox", "write --method simulation, which runs until the half-width meets --epsilon"],
  ["simconf", "write --method simulation --confidence 0.99"],
  ["simpath", "write sojourn trace MODEL --time T"],
  ["timeout", "write --time-limit SECONDS"],
  ["symm bisim", "leave it out: Sojourn lumps a chain by itself"],
  [
    "mdp valiter politer modpoliter linprog lp fair nofair exportadv exportadvmdp exportstrat ptamethod " +
      "pareto paretoepsilon exportpareto multimaxpoints pmaxquotient zerorewardcheck aroptions gridresolution " +
      "importobs exportobs",
    none("solves no model with nondeterminism"),
  ],
  [
    "pp prismpp pepa importpepa importprismpp importresults settings test testall keywords " +
      "exportprism exportprismconst exportbsccs exportsccs exportmecs exportprodtrans exportprodstates " +
      "exportprodvector exportpropaut exporttarget exportiterations exportmodelprecision ltl2datool ltl2dasyntax " +
      "nodasimplify pathviaautomata exportproplabels noexportheaders dir ng",
    "Sojourn has no counterpart",
  ],
  ["help", "write --help"],
  ["version javaversion", "write --version"],
];

/** Must come before the options are parsed, which would read `-const` as `-c onst` and `-param` as `-p aram`. */
export function refusePrismFlags(words: readonly string[], program: Command): void {
  const command = program.commands.find((command) => command.name() === words[0]);
  const options = (command ? [command] : program.commands).flatMap(({ options }) => options);
  const own = (word: string) => options.find(({ long, short }) => word === long || word === short);
  for (const [index, word] of words.entries()) {
    if (word === "--") return;
    // PRISM takes two hyphens as well as one, and settings after a colon.
    const [, hyphens, name] = /^(--?)([a-z][a-z0-9]*)(:.*)?$/.exec(word) ?? [];
    const isValue = index > 0 && own(words[index - 1])?.required;
    if (!name || isValue || own(word) || ["-h", "--help", "--version"].includes(word)) continue;
    const [, advice] = spellings.find(([flags]) => flags.split(" ").includes(name)) ?? [];
    if (advice) throw new InputError(`${word} is PRISM's flag; ${advice}`);
    if (hyphens === "--" || word.startsWith("-p")) continue;
    if (own(`-${word}`)) throw new InputError(`${word} needs two hyphens: write -${word}`);
    throw new InputError(`unknown option '${word}'; if it is PRISM's flag, Sojourn has no counterpart`);
  }
}
