// N frames cross a lossy link, each in at most three tries. The chain is acyclic, and as deep as it is large.
dtmc

const int N;

module sender
  sent : [0..N];
  tries : [0..3];
  [] sent < N & tries < 3 -> 0.99 : (sent' = sent + 1) & (tries' = 0) + 0.01 : (tries' = tries + 1);
  [] sent = N | tries = 3 -> true;
endmodule
