// The assertions of a request and acknowledge handshake. Two of them do not check what they seem to.
`define CHECK(name, claim) name: assert property (claim)

module handshake #(parameter int MaxWait = 4) (
  input logic clk, rst_n, req, ack, lock, busy
);
  default clocking @(posedge clk); endclocking
  default disable iff (!rst_n);

  held: assume property (req && !ack |=> req);

  `CHECK(in_time, $rose(req) |-> ##[1:MaxWait] ack);
  `CHECK(answered, req |-> ##[1:$] ack);
  `CHECK(stays_busy, lock |=> busy[*1:$]);

  back_to_back: cover property (ack ##1 req ##1 ack);
endmodule
