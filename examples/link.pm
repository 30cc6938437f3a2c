// A file of N frames crosses a lossy link, in discrete time. Each step sends one frame, and after so many retries of the same
// frame the sender gives up.
//
// A frame gets through with the probability 1 - loss^(retries+1), and the file with the Nth power of that.
dtmc

const int N = 16;
const int retries = 2;
const double loss = 0.1;

module sender
  sent : [0..N];
  tries : [0..retries+1];
  [send] sent < N & tries <= retries -> 1 - loss : (sent' = sent + 1) & (tries' = 0) + loss : (tries' = tries + 1);
  [rest] sent = N | tries > retries -> true;
endmodule

label "delivered" = sent = N;
label "lost" = tries > retries;

// A retry is sent at three times the power.
rewards "energy"
  [send] true : tries = 0 ? 1 : 3;
endrewards

// $ sojourn check examples/link.pm -p 'P=? [ F "delivered" ]' -p 'P=? [ F<=18 "delivered" ]' -p 'R=? [ C ]'
// examples/link.pm: dtmc, 65 states, 113 transitions
//
// measure                    value         error    method
// P=? [ F "delivered" ]      0.9841194418  ≤ 3e-14  topological
// P=? [ F<=18 "delivered" ]  0.733795995   ≤ 3e-14  steps
// R=? [ C ]                  21.1211424    ≤ 3e-13  topological
