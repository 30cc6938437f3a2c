/** An M/M/1/K queue with service rate 10. */
export const queue = `ctmc
const int K;
const double arrival;
module queue
  n : [0..K] init 0;
  [] n < K -> arrival : (n' = n + 1);
  [] n > 0 -> 10 : (n' = n - 1);
endmodule
label "full" = n = K;
rewards "jobs" true : n; endrewards
`;

export function queueProbability(n: number, K: number, arrival: number): number {
  const weights = Array.from({ length: K + 1 }, (_, jobs) => (arrival / 10) ** jobs);
  return weights[n] / weights.reduce((sum, weight) => sum + weight);
}

/** Fails at rate 1 and is repaired at rate 3. */
export const machine = `ctmc
module machine
  up : bool init true;
  [] up -> 1 : (up' = false);
  [] !up -> 3 : (up' = true);
endmodule
label "up" = up;
`;

export const machineUpAt = (time: number) => 0.75 + 0.25 * Math.exp(-4 * time);

/** Takes as long as a test needs: uniformization to time 1 is `speed` products, and meets no steady state. */
export const ring = `ctmc
const double speed;
module ring
  x : [0..1999] init 0;
  [] true -> speed : (x' = mod(x + 1, 2000));
endmodule
module wear
  worn : bool init false;
  [] !worn -> 1 : (worn' = true);
endmodule
label "new" = !worn & x < 1000;
`;

/** Far longer than any test waits. */
export const ENDLESS_SPEED = 5e7;
