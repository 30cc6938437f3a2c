/** Open models. */
export const truncation = {
  /** Steps on diagrams, some 4e6 a second, before a truncation is tried. More: counts for more models, but a later start. */
  build: { always: 2 ** 26, wide: 2 ** 21, unbounded: 2 ** 18 },
  /** Bytes, unless a limit is set. More: wider distributions fit, but a hopeless one is followed for minutes. */
  memory: 2 ** 30,
  /** The share of epsilon that the first round may lose; it suits values down to this. Lower: more states. */
  firstLoss: 1e-3,
  /** The least mass that a round aims to lose. Lower: the masses underflow. */
  leastLoss: 1e-285,
  /** Shrinks the loss for a reward without a bound, which may be greatest in the states left out. Lower: more states. */
  unboundedMargin: 1e-9,
  /** Where that margin ends. Lower: more states for a value that is tiny already. */
  leastUnboundedLoss: 1e-100,
} as const;
