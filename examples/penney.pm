// Penney's game, in LTL: a coin is tossed for ever, and each player bets on a pattern of three tosses. The chain knows
// only the last toss, and the formulas remember the rest.
//
// HHT comes before HTT with probability 2/3, though each takes 8 tosses on average. HTH takes 10.
dtmc

module coin
  side : [0..2]; // 0 before the first toss
  [toss] true -> 0.5 : (side' = 1) + 0.5 : (side' = 2);
endmodule

label "H" = side = 1;
label "T" = side = 2;

rewards "tosses"
  [toss] true : 1;
endrewards

// $ sojourn check examples/penney.pm -p '"HHT first": P=? [ !("H" & X ("T" & X "T")) U ("H" & X ("H" & X "T")) ]'
// examples/penney.pm: dtmc, 3 states, 6 transitions
//
// measure    value        error    method
// HHT first  0.666666667  ≤ 5e-15  topological
//
// $ sojourn check examples/penney.pm -p 'R=? [ F ("H" & X ("T" & X "H")) ]'
// examples/penney.pm: dtmc, 3 states, 6 transitions
//
// measure                            value  error    method
// R=? [ F ("H" & X ("T" & X "H")) ]  10     ≤ 9e-14  topological
//
// $ sojourn check examples/penney.pm -p 'P>=1 [ G F "H" ]' -p 'A [ G F "H" ]'
// examples/penney.pm: dtmc, 3 states, 6 transitions
//
// measure           value  error  method
// P>=1 [ G F "H" ]  true          graph
// A [ G F "H" ]     false         graph
