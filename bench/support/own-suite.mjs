// The models in bench/models. A reference is a closed form where there is one.
import { MSMQ, model, question, REPAIRMAN } from "./cases.mjs";

/** The visits to each station of network.sm for one to the first, over its rate. */
const DEMANDS = [1 / 5, 0.6 / 3.2, 0.4 / 2.5, 0.6 / 4, 0.4 / 2.1, 1 / 6];

/** G(N - 1) / G(N), with the normalising constants G from Buzen's convolution. */
function throughput(customers) {
  const constants = Array.from({ length: customers + 1 }, (_, count) => Number(count === 0));
  for (const demand of DEMANDS) {
    for (let count = 1; count <= customers; count++) constants[count] += demand * constants[count - 1];
  }
  return constants[customers - 1] / constants[customers];
}

/** The rates of failure and of repair in each group of plant.sm. */
// biome-ignore format: one table
const GROUPS = [[0.002, 0.01], [0.03, 0.1], [0.2, 1], [2, 10]];

/** A machine is down at time t with probability f / (f + r) * (1 - exp(-(f + r) t)). */
function machinesDown(machines, time) {
  const down = ([failure, repair]) => (-failure / (failure + repair)) * Math.expm1(-(failure + repair) * time);
  return machines * GROUPS.reduce((sum, group) => sum + down(group), 0);
}

const network = (count) =>
  question("network.sm", `N=${count}`, 'R{"throughput"}=? [ S ]', throughput(count), "-sparse -gs");
const line = (room) => question("line.sm", `B=${room}`, "R=? [ S ]", undefined, "-sparse -gs");

export const ownSuite = {
  building: [model("network.sm", "N=100"), model("line.sm", "B=2000"), model("plant.sm", "M=200")],
  steady: [
    network(40),
    line(400),
    question("plant.sm", "M=24", "R=? [ S ]", machinesDown(24, Infinity), "-sparse -gs"),
    MSMQ,
  ],
  reachability: [
    question("network.sm", "N=22", 'R{"time"}=? [ F q5=11 ]', undefined, "-sparse -gs"),
    question("network.sm", "N=30", "P=? [ q5<10 U q2=10 ]", undefined, "-sparse -gs"),
  ],
  transient: [
    question("network.sm", "N=22", 'R{"throughput"}=? [ C<=100 ]'),
    question("plant.sm", "M=24", "R=? [ I=20 ]", machinesDown(24, 20)),
    REPAIRMAN,
  ],
  memory: [{ ...network(60), limit: "1G" }],
  counted: model("plant.sm", "M=10000"),
  aggregated: [network(20), line(100), { ...MSMQ, steps: { jor: 663, ml: 408, mls: 408 } }],
  products: [model("network.sm", "N=34"), model("line.sm", "B=500"), model("plant.sm", "M=26"), MSMQ],
  growth: [26, 39, 57].map((machines) => model("plant.sm", `M=${machines}`)),
  stiff: [
    ...[4, 10, 20].map((room) => model("line.sm", `B=${room}`, { states: "waiting=B" })),
    ...[2, 5].map((machines) => model("plant.sm", `M=${machines}`, { states: "down4=0" })),
  ],
};
