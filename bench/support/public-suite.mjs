// Models of the Quantitative Verification Benchmark Set (Hartmanns, Klauck, Parker, Quatmann and Ruijters), which are
// not part of this project. PRISM's options are the fastest known for each case; references are good to about 2e-9.
import { join } from "node:path";
import { MSMQ, model, question, REPAIRMAN } from "./cases.mjs";

const FMS = 'R{"productivity"}=? [ S ]';
const KANBAN = 'R{"throughput"}=? [ S ]';
const TANDEM = 'R{"customers"}=? [ S ]';

export function publicSuite(folder) {
  const at = (name) => join(folder, `${name}.prism`);
  const [fms, kanban, tandem, cluster, mapk] = ["fms", "kanban", "tandem", "cluster", "mapk_cascade"].map(at);
  const withSteps = (item, jor, multilevel) => ({ ...item, steps: { jor, ml: multilevel, mls: multilevel } });
  // biome-ignore format: a case reads best on a line
  return {
    building: [model(fms, "n=9"), model(mapk, "N=6"), model(tandem, "c=2047"), model(kanban, "t=10")],
    steady: [
      question(fms, "n=7", FMS, 102.94373479846774, "-sparse -bgs"),
      question(kanban, "t=5", KANBAN, 0.30712475926818533, "-sparse -bgs"),
      question(tandem, "c=511", TANDEM, 511.82899235741434, "-sparse -bgs"),
      question(at("polling.17"), "", "S=? [ s1=1 & !(s=1 & a=1) ]", 0.12730979079093693, "-sparse -gs"),
      question(cluster, "N=256", 'S=? [ "premium" ]', 0.9969655519759341, "-sparse -gs"),
      MSMQ,
    ],
    reachability: [
      question(at("polling.16"), "", "P=? [ !(s=2 & a=1) U (s=1 & a=1) ]", 0.5396769322913305, "-sparse -bgs"),
      question(mapk, "N=4", 'R{"time"}=? [ F kpp=N ]', 40.676502996767695, "-sparse -gs"),
    ],
    transient: [
      question(cluster, "N=64", 'R{"time_not_min"}=? [ C<=500 ]', 0.001041793498863365),
      question(at("majority"), "", "P=? [ F<=2100 EE>40 & CC<20 ]", 0.05429919316250449),
      question(at("polling.16"), "", 'R{"waiting"}=? [ C<=16 ]', 1.2513036345480395),
      question(mapk, "N=3", 'R{"reactions"}=? [ C<=30 ]', 36.614562087748354),
      REPAIRMAN,
    ],
    memory: [
      { ...question(fms, "n=9", FMS, 129.87581177441433), limit: "1G" },
      { ...question(kanban, "t=7", KANBAN, 0.3471131076691), limit: "2G" },
    ],
    counted: model(kanban, "t=50"),
    aggregated: [
      withSteps(question(fms, "n=5", FMS), 996, 224),
      withSteps(question(fms, "n=6", FMS), 1189, 248),
      withSteps(question(fms, "n=7", FMS), 1385, 272),
      withSteps(question(tandem, "c=200", TANDEM), 3670, 1360),
      withSteps(question(tandem, "c=400", TANDEM), 7389, 2712),
      withSteps(question(tandem, "c=600", TANDEM), 11130, 5560),
      withSteps(question(tandem, "c=800", TANDEM), 14880, 6736),
      withSteps(MSMQ, 663, 408),
    ],
    products: [model(fms, "n=6"), model(kanban, "t=4"), model(tandem, "c=511"), model(fms, "n=7")],
    growth: [4, 5, 6].map((t) => model(kanban, `t=${t}`)),
    stiff: [
      ...[4, 10, 20].map((c) => model(tandem, `c=${c}`, { states: "sc=c" })),
      ...[4, 7].map((count) => model(at(`polling.${count}`), "", { states: "s1=1" })),
    ],
  };
}
