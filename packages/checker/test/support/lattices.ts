// Semi-Markov models whose passage time is a lattice of fixed delays plus a narrow random part, with exact distributions.
import fc from "fast-check";

/** P(Erlang(stages, 1) <= x), from Poisson weights that grow outward from their mode. */
export function erlangCdf(stages, x) {
  if (x <= 0 || Math.abs(x - stages) > 50 + 12 * Math.sqrt(stages)) return Number(x > stages);
  let [total, above] = [0, 0];
  const count = (n, weight) => {
    total += weight;
    if (n >= stages) above += weight;
  };
  for (let n = Math.floor(x), weight = 1; weight > 1e-22; weight *= x / ++n) count(n, weight);
  for (let n = Math.floor(x) - 1, weight = (n + 1) / x; n >= 0 && weight > 1e-22; weight *= n-- / x) count(n, weight);
  return above / total;
}

/** The distribution function of the sum of `count` uniform(0, 1), by de Boor's recurrence, which only averages. */
function irwinHall(count, x) {
  if (x <= 0 || x >= count) return Number(x > 0);
  const values = Array.from({ length: count + 1 }, (_, k) => Number(x - k >= 0));
  for (let n = 1; n <= count; n++) {
    for (let k = 0; k <= count - n; k++) {
      if (x - k > 0 && x - k < n) values[k] = ((x - k) * values[k] + (n - x + k) * values[k + 1]) / n;
      else values[k] = Number(x - k > 0);
    }
  }
  return values[0];
}

/** The integral of `erlangCdf`. */
const erlangIntegral = (stages, x) => (x > 0 ? x * erlangCdf(stages, x) - stages * erlangCdf(stages + 1, x) : 0);

/**
 * The random part, on the scale w. `frame` words the delays of a frame of some length, and `last` those at the end. After
 * n frames it has the distribution function `cdf`, lies about `centre`, and is at most `most`.
 */
const randomParts = {
  "an exponential end": (w) => ({ last: [`exp(${1 / w})`], cdf: (_, x) => erlangCdf(1, x / w), centre: () => w }),
  "an Erlang end": (w) => ({ last: [`erlang(3, ${1 / w})`], cdf: (_, x) => erlangCdf(3, x / w), centre: () => 3 * w }),
  "a Weibull end": (w) => ({
    last: [`weibull(1.5, ${w})`],
    cdf: (_, x) => (x > 0 ? -Math.expm1(-((x / w) ** 1.5)) : 0),
    centre: () => w,
  }),
  "a uniform end": (w) => ({
    last: [`uniform(0, ${w})`],
    cdf: (_, x) => irwinHall(1, x / w),
    centre: () => w / 2,
    most: () => w,
  }),
  "a uniform and an Erlang end": (w) => ({
    last: [`uniform(0, ${w})`, `erlang(2, ${4 / w})`],
    cdf: (_, x) => (x > 20 * w ? 1 : (erlangIntegral(2, (4 * x) / w) - erlangIntegral(2, (4 * x) / w - 4)) / 4),
    centre: () => w,
  }),
  "an exponential part in each frame": (w) => ({
    frame: (length) => [`det(${length})`, `exp(${1 / w})`],
    cdf: (n, x) => erlangCdf(n, x / w),
    centre: (n) => n * w,
  }),
  "a uniform part in each frame": (w) => ({
    frame: (length) => [`det(${length})`, `uniform(0, ${w})`],
    cdf: (n, x) => irwinHall(n, x / w),
    centre: (n) => (n * w) / 2,
    most: (n) => n * w,
  }),
};

const lengthSets = [[1], [5, 7], [0.1, 0.3], [2, 3, 7], [1, Math.SQRT2], [1, Math.E, Math.PI], [1 / 3, 10]];

/**
 * Some frames, each of one of a few lengths, with a timeout and a retry before each, and one long wait among them. With the
 * chance `skip` the last delays are left out, which makes jumps. Nearly fixed lengths are Erlang delays of one rate.
 */
export const lattices = fc
  .record({
    frames: fc.constantFrom(1, 2, 3, 5, 12, 25),
    lengths: fc.constantFrom(...lengthSets),
    part: fc.constantFrom(...Object.keys(randomParts), "nearly fixed lengths"),
    scale: fc.constantFrom(0.3, 0.05, 1e-2, 1e-3, 1e-4),
    retry: fc.constantFrom(0, 0, 0.05, 0.5),
    wait: fc.constantFrom(0, 0, 100.5, 8760),
    /** The chance that the wait is left out. */
    bypass: fc.constantFrom(0, 0.375),
    skip: fc.constantFrom(0, 0, 0.25),
    /** Which point of the lattice is asked about, as a share of the mass; and how far after it, in units of the centre. */
    place: fc.integer({ min: 1, max: 99 }),
    offset: fc.constantFrom(-0.3, 0.01, 0.6, 1, 1.3, 2.01, 7),
  })
  .map(latticeOf);

function latticeOf(recipe) {
  const { frames, part, scale, retry, wait, bypass, place, offset } = recipe;
  const rate = Math.round(10 / scale);
  const isNearlyFixed = !(part in randomParts);
  const lengths = isNearlyFixed ? recipe.lengths.map((length) => Math.round(length * rate) / rate) : recipe.lengths;
  const random = isNearlyFixed
    ? {
        frame: (length) => [`erlang(${Math.round(length * rate)}, ${rate})`],
        cdf: (_, x, total) => erlangCdf(Math.round(total * rate), x * rate),
        centre: (_, total) => total,
      }
    : randomParts[part](scale);
  const { frame = (length) => [`det(${length})`], last = [], cdf, centre, most = () => Infinity } = random;
  const skip = last.length > 0 ? recipe.skip : 0;
  const timeout = 4;

  const branches = [];
  let states = 2;
  const path = (from, to, weight, delays) => {
    const stops = [from, ...delays.slice(1).map(() => states++), to];
    for (const [at, delay] of delays.entries()) branches.push([stops[at], stops[at + 1], at > 0 ? 1 : weight, delay]);
    return to;
  };
  let state = 0;
  for (let done = 0; done < frames; done++) {
    if (wait > 0 && done === frames >> 1) {
      const after = states++;
      if (bypass > 0) path(state, after, bypass, ["immediate"]);
      state = path(state, after, 1 - bypass, [`det(${wait})`]);
    }
    if (retry > 0) path(state, state, retry, [`det(${timeout})`]);
    const next = states++;
    for (const length of lengths) path(state, next, (1 - retry) / lengths.length, frame(length));
    state = next;
  }
  path(state, 1, 1 - skip, last.length > 0 ? last : ["immediate"]);
  if (skip > 0) path(state, 1, skip, ["immediate"]);

  // The counts of the lengths are multinomial, and the number of retries is negative binomial.
  const totals = (left, kinds) => {
    if (kinds.length === 1) return [[left * kinds[0], 1]];
    const share = 1 / kinds.length;
    let chance = (1 - share) ** left;
    return Array.from({ length: left + 1 }, (_, count) => {
      if (count > 0) chance *= ((left - count + 1) / count) * (share / (1 - share));
      return totals(left - count, kinds.slice(1)).map(([total, rest]) => [count * kinds[0] + total, chance * rest]);
    }).flat();
  };
  const points = [];
  for (
    let retries = 0, chance = (1 - retry) ** frames;
    chance > 1e-18;
    chance *= (retry * (frames + retries)) / ++retries
  ) {
    for (const [total, share] of totals(frames, lengths)) {
      const shift = retries * timeout + (isNearlyFixed ? 0 : total);
      points.push({ shift: shift + wait, total, mass: chance * share * (1 - bypass) });
      if (bypass > 0) points.push({ shift, total, mass: chance * share * bypass });
    }
  }
  const middle = ({ shift, total }) => shift + centre(frames, total);
  points.sort((a, b) => middle(a) - middle(b));
  let passed = 0;
  const asked = points.find(({ mass }) => {
    passed += mass;
    return passed >= place / 100;
  });
  const unit = isNearlyFixed ? Math.sqrt(asked.total / rate) : centre(frames);
  const isDue = (shift, time) => shift <= time * (1 + 1e-12);
  return {
    recipe,
    branches,
    time: Math.max(middle(asked) + (offset - 1) * unit, 1e-3),
    level: place / 100,
    cdf: (time) =>
      points.reduce(
        (sum, { shift, total, mass }) =>
          sum + mass * ((1 - skip) * cdf(frames, time - shift, total) + skip * Number(isDue(shift, time))),
        0,
      ),
    isReachable: (time) => points.some(({ shift }) => isDue(shift, time) && isDue(time, shift + most(frames))),
  };
}
