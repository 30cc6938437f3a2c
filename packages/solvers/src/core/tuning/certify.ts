/** The search for the vectors that prove a steady state. A poor value costs time or the proof, and never its truth. */
export const certify = {
  /** Each stage of a proof gets max(least, share * the sweeps so far). Less: elimination or an estimate comes sooner. */
  sweeps: { share: 4, least: 300 },
  /** An elimination gets max(least, share * the work so far) before an estimate is given. Less: more estimates. */
  elimination: { share: 4, least: 3e10 },

  hittingTimes: {
    /** A jump counts as this share of a mean stay. Higher: fast states converge sooner, and the bound is wider. */
    perJump: 0.1,
    /** The share of its source that may be left in a state. Higher: fewer sweeps, and a bound 1 / (1 - this) as wide. */
    residual: 0.8,
    /** Even so, it goes on until this is left, or the share falls by less between two looks. Stricter: more sweeps. */
    settled: { residual: 0.3, fall: 0.3 },
    /** The drift is looked at whenever the sweeps have grown by this share. Lower: more products, less overshoot. */
    testGrowth: 0.15,
    /** Before any acceleration, which would spoil a start from distances. More: slow modes wait longer. */
    plainSweeps: { fromZero: 48, fromDistances: 300 },
    /** Distances are the start if most states have less than this share of the greatest flow. Higher: needless searches. */
    tailFlow: 1e-12,
    /** The first guess of the mean stays that one step of distance takes. Lower: no drift far out; higher: slower near z. */
    staysPerStep: 4,
  },

  rare: {
    /** A measure gets weights of its own once rounding takes this share of its allowed error. Higher: longer to converge. */
    rounding: 0.1,
    /** ... if its greatest value is also this many times its mean. Lower: solves that gain little. */
    leastRatio: 30,
    /** Each sweep inflates the gains, by e to this power in the whole budget. Higher: drift sooner, and a wider bound. */
    inflation: 3,
    /** The deficit, for each rare measure, at which the gains will do. Higher: fewer sweeps, and a wider bound. */
    deficit: 100,
  },

  /** The bound is checked when it should be `aim` of what is allowed, or the sweeps have grown by `growth`. Sooner: more checks. */
  nextCheck: { aim: 0.9, growth: 0.15 },
  /** The iteration ends once rounding is this share of the bound. Higher: sweeps that hardly narrow it. */
  roundingShare: 0.5,
} as const;
