// Questions with exact answers, one for each kind of interval that a simulation gives.
const line = (arrival, start) => `ctmc module line
  n : int init ${start};
  [] true -> ${arrival} : (n'=n+1);
  [] n>0 -> 1 : (n'=n-1);
endmodule rewards "time" true : 1; endrewards rewards "jobs" true : n; endrewards`;

const delayed = (delay) => `smp module once done : bool; [] !done -> (done'=true) after ${delay}; endmodule`;

/** With one repair at a time, the unit is lost before it is whole again with the probability (r - 1) / (r^4 - 1). */
const units = `ctmc module units down : [0..4] init 1; [] down<4 -> 0.001 : (down'=down+1); [] down>0 -> (down'=down-1); endmodule`;

const check = (text) => ({ kind: "check", properties: [{ name: "property", text }] });
const ruin = (ratio, steps) => (ratio - 1) / (ratio ** steps - 1);

/** `row` is the measure to look at, where the question has several. */
export const knownValues = [
  {
    name: "a probability",
    model: line(0.8, 1),
    question: check("P=? [ n>0 U n=4 ]"),
    value: ruin(1.25, 4),
    epsilon: 0.1,
  },
  {
    name: "a probability of 0.001, with few or no hits",
    model: delayed("uniform(0, 1)"),
    question: check("P=? [ F<=0.001 done ]"),
    value: 0.001,
    epsilon: 0.02,
    absolute: true,
  },
  {
    name: "a busy period",
    model: line(0.7, 1),
    question: check('R{"time"}=? [ F n=0 ]'),
    value: 1 / 0.3,
    epsilon: 0.2,
  },
  {
    name: "the mean of lognormal(0, 1.5)",
    model: delayed("lognormal(0, 1.5)"),
    question: check("T=? [ F done ]"),
    value: Math.exp(1.125),
    epsilon: 0.2,
  },
  {
    name: "a quantile",
    model: delayed("exp(1)"),
    question: { kind: "passage", to: "done", times: [1], quantiles: [0.9] },
    row: "quantile",
    value: Math.log(10),
    epsilon: 0.2,
  },
  {
    name: "the length of a line in the long run",
    model: line(0.8, 0),
    question: check('R{"jobs"}=? [ S ]'),
    value: 4,
    epsilon: 0.1,
  },
  {
    name: "1e-9 by splitting",
    model: line(0.35, 1),
    question: check("P=? [ n>0 U n=20 ]"),
    value: ruin(1 / 0.35, 20),
    epsilon: 0.3,
  },
  {
    name: "1e-9 by failure biasing",
    model: units,
    question: check("P=? [ down>0 U down=4 ]"),
    value: ruin(1000, 4),
    epsilon: 0.1,
  },
];

/** The rows for the seeds from 1 on. `engine` has the exports of the packages. */
export function* rowsBySeed(engine, { model, question, row, epsilon, absolute }, seeds, confidence) {
  const workspace = new engine.Workspace({ threads: 1 });
  const analysis = new engine.Analysis(engine.checkModel(engine.parseModel({ name: "model", text: model }), {}), {
    workspace,
  });
  for (let seed = 1; seed <= seeds; seed++) {
    const rows = [...analysis.answer(question, { method: "simulation", epsilon, absolute, seed, confidence })];
    yield rows.find(({ measure }) => !row || measure === row);
  }
}
