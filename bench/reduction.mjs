// Models that are too large until they are sliced or lumped, and what the attempt costs where it gains nothing.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const times = (count, text, separator = "\n") => Array.from({ length: count }, (_, i) => text(i)).join(separator);
const sum = (count, text) => `(${times(count, text, "+")})`;

const drives = (count, rateOf = () => 0.3) => `ctmc
  formula down = ${sum(count, (i) => `d${i}`)};
  ${times(count, (i) => `module m${i} d${i} : [0..1]; [] d${i}=0 -> ${rateOf(i)} : (d${i}'=1); [] d${i}=1 -> 100/down : (d${i}'=0); endmodule`)}`;

const servers = `ctmc
  formula down = ${sum(24, (i) => `(s${i}=2?1:0)`)};
  ${times(
    24,
    (i) => `module m${i} s${i} : [0..2];
      [] s${i}=0 -> 0.02*(1+down/4) : (s${i}'=1);
      [] s${i}=1 -> 0.5 : (s${i}'=0) + 0.1 : (s${i}'=2);
      [] s${i}=2 -> 1/down : (s${i}'=0); endmodule`,
  )}`;

const remembering = `ctmc
  formula down = ${sum(30, (i) => `d${i}`)};
  ${times(30, (i) => `module m${i} d${i} : [0..1]; [] d${i}=0 -> 0.03 : (d${i}'=1); [begin${i}] d${i}=1 -> 10 : true; [end${i}] true -> 2 : (d${i}'=0); endmodule`)}
  module crew at : [0..30]; ${times(30, (i) => `[begin${i}] at=0 -> (at'=${i + 1}); [end${i}] at=${i + 1} -> (at'=0);`)} endmodule`;

const watched = `ctmc
  module buffer down : [0..60]; [] down<60 -> 2 : (down'=down+1); [send] down>0 -> 3 : (down'=down-1); endmodule
  ${times(10, (i) => `module log${i} l${i} : [0..20]; [send] true -> (l${i}'=min(20,l${i}+1)); [] l${i}>0 -> ${i + 2} : (l${i}'=l${i}-1); endmodule`)}`;

const models = {
  "40 drives": drives(40),
  "100 drives": drives(100),
  "30 drives, one of them worse": drives(30, (i) => (i === 29 ? 0.3003 : 0.3)),
  "24 servers with three states": servers,
  "30 units, and a crew that remembers": remembering,
  "a buffer with ten logs": watched,
};

export default function reduction(bench) {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  const ask = (text, ...flags) => {
    const file = join(folder, "model.sm");
    writeFileSync(file, text);
    return bench.sojourn(["check", file, "-p", "S=? [ down>=4 ]", ...flags], 3);
  };
  try {
    const rows = Object.entries(models).map(([Model, text]) => {
      const { model, results, seconds } = ask(text);
      return {
        Model,
        States: Number(model.states).toPrecision(2),
        Solved: results[0].stats.solvedStates,
        Seconds: seconds,
      };
    });
    bench.table("Slicing and lumping", rows);
    const unlike = drives(21, (i) => 0.3 + i / 10);
    const [tried, plain] = [ask(unlike), ask(unlike, "--no-reduce")];
    bench.table("Where nothing is gained", [
      { Model: "21 drives, all different", Seconds: tried.seconds, "With --no-reduce": plain.seconds },
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
