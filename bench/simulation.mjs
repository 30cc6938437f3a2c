// The events that a simulation makes in a second, on one thread and on two, beside PRISM's simulator.
const KANBAN = /^kanban/;

/** A run lasts until the time bound in most cases, and epsilon is set for about 10^8 events. */
const OWN = [
  { name: "burst_chain", file: "burst_chain.sm", property: "P=? [ F<=200 s>=20 ]", epsilon: 0.06, samples: 20_000 },
  { name: "stock_open", file: "stock_open.sm", property: "P=? [ F<=100 parts>=30 ]", epsilon: 0.028, samples: 5000 },
];

function casesOf({ steady }) {
  const kanban = steady.find(({ name }) => KANBAN.test(name));
  const property = "P=? [ F<=1000 x4=5 ]";
  return kanban
    ? [...OWN, { name: "kanban t=5", file: kanban.file, constants: "t=5", property, epsilon: 0.007, samples: 1000 }]
    : OWN;
}

/** From its own report of the sampling, which leaves out its start. */
function prismSpeed(bench, { file, constants, property, samples }) {
  const given = constants ? ["-const", constants] : [];
  const { stdout } = bench.prism([
    file,
    ...given,
    "-pf",
    property,
    "-sim",
    "-simsamples",
    `${samples}`,
    "-simpathlen",
    "1000000",
  ]);
  const [seconds, length] = [/iterations in (\S+) seconds/, /Path length statistics: average (\S+),/].map((pattern) =>
    Number(pattern.exec(stdout)[1]),
  );
  return (samples * length) / seconds / 1e6;
}

export default function simulation(bench) {
  const rows = casesOf(bench.suite).map((item) => {
    const { name, file, constants, property, epsilon } = item;
    const args = [
      "check",
      file,
      ...(constants ? ["-c", constants] : []),
      "-p",
      property,
      "--method",
      "simulation",
      "--epsilon",
      `${epsilon}`,
    ];
    const [one, two] = [1, 2].map((threads) => {
      const [{ stats, seconds }] = bench.sojourn([...args, "--threads", `${threads}`], 2).results;
      return stats.events / seconds / 1e6;
    });
    const prism = bench.peers.prism && prismSpeed(bench, item);
    return {
      Case: name,
      "1 thread": one,
      "2 threads": two,
      Ratio: two / one,
      PRISM: prism,
      "1 thread / PRISM": one / prism,
    };
  });
  bench.table("Simulation, millions of events a second", rows);
}
