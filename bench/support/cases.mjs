// The benchmark set. `best` is the fastest of PRISM's engines and methods on a case; `reference` is good to about 2e-9.
const FMS = 'R{"productivity"}=? [ S ]';
const KANBAN = 'R{"throughput"}=? [ S ]';

const table = (columns, rows) => rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])));

export const BUILDING = table(
  ["name", "file", "constants"],
  [
    ["fms n=9", "public/fms.prism", "n=9"],
    ["mapk N=6", "public/mapk_cascade.prism", "N=6"],
    ["tandem c=2047", "public/tandem.prism", "c=2047"],
    ["kanban t=10", "public/kanban.prism", "t=10"],
  ],
);

const SOLVING_COLUMNS = ["name", "file", "constants", "property", "reference", "best"];

// biome-ignore format: a table reads best with a row on a line
export const STEADY = table(SOLVING_COLUMNS, [
  ["steady fms n=7", "public/fms.prism", "n=7", FMS, 102.94373479846774, "-sparse -bgs"],
  ["steady kanban t=5", "public/kanban.prism", "t=5", KANBAN, 0.30712475926818533, "-sparse -bgs"],
  ["steady tandem c=511", "public/tandem.prism", "c=511", 'R{"customers"}=? [ S ]', 511.82899235741434, "-sparse -bgs"],
  ["steady polling 17", "public/polling.17.prism", "", "S=? [ s1=1 & !(s=1 & a=1) ]", 0.12730979079093693, "-sparse -gs"],
  ["steady cluster N=256", "public/cluster.prism", "N=256", 'S=? [ "premium" ]', 0.9969655519759341, "-sparse -gs"],
  ["steady msmq K=5", "papers/msmq.sm", "K=5,NS=2,serve=1,walk=10", 'R{"len5"}=? [ S ]', 4.00910250766, ""],
]);

// biome-ignore format: a table reads best with a row on a line
export const REACHABILITY = table(SOLVING_COLUMNS, [
  ["reach polling 16", "public/polling.16.prism", "", "P=? [ !(s=2 & a=1) U (s=1 & a=1) ]", 0.5396769322913305, "-sparse -bgs"],
  ["reach mapk N=4", "public/mapk_cascade.prism", "N=4", 'R{"time"}=? [ F kpp=N ]', 40.676502996767695, "-sparse -gs"],
]);

// biome-ignore format: a table reads best with a row on a line
export const TRANSIENT = table(SOLVING_COLUMNS, [
  ["transient cluster N=64", "public/cluster.prism", "N=64", 'R{"time_not_min"}=? [ C<=500 ]', 0.001041793498863365, "-sparse"],
  ["transient majority", "public/majority.prism", "", "P=? [ F<=2100 EE>40 & CC<20 ]", 0.05429919316250449, "-sparse"],
  ["transient polling 16", "public/polling.16.prism", "", 'R{"waiting"}=? [ C<=16 ]', 1.2513036345480395, "-sparse"],
  ["transient mapk N=3", "public/mapk_cascade.prism", "N=3", 'R{"reactions"}=? [ C<=30 ]', 36.614562087748354, "-sparse"],
  ["transient emr K=250", "papers/emr.sm", "K=250,r=100,rho=1,mu=80,nu=100,c=0.5", 'R{"failed"}=? [ I=2 ]', 63.18798103704, "-sparse"],
]);

export const SOLVING = [...STEADY, ...REACHABILITY, ...TRANSIENT];

export const MEMORY = table(
  ["name", "file", "constants", "property", "reference", "limit"],
  [
    ["fms n=9", "public/fms.prism", "n=9", FMS, 129.87581177441433, "1G"],
    ["kanban t=7", "public/kanban.prism", "t=7", KANBAN, 0.3471131076691, "2G"],
  ],
);

export function sojournArguments({ file, constants, property }) {
  return [
    property ? "check" : "info",
    file,
    ...(constants ? ["-c", constants] : []),
    ...(property ? ["-p", property] : []),
  ];
}

export function prismArguments({ file, constants, property, best }) {
  const question = property ? ["-pf", property, "-maxiters", "10000000"] : [];
  return [file, ...(constants ? ["-const", constants] : []), ...question, ...(best ? best.split(" ") : [])];
}

export function relativeError(value, { reference }) {
  return value === undefined ? undefined : Math.abs(value / reference - 1);
}
