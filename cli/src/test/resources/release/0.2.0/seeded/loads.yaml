name: loads
description: Sums that are too wide to be tables.
objective: min
domains:
  server: {values: [0 .. 2]}
variables:
  j0: {domain: server, cost_function: (j0 + 0) % 3}
  j1: {domain: server, cost_function: (j1 + 1) % 3}
  j2: {domain: server, cost_function: (j2 + 2) % 3}
  j3: {domain: server, cost_function: (j3 + 3) % 3}
  j4: {domain: server, cost_function: (j4 + 4) % 3}
  j5: {domain: server, cost_function: (j5 + 5) % 3}
  j6: {domain: server, cost_function: (j6 + 6) % 3}
  j7: {domain: server, cost_function: (j7 + 7) % 3}
  j8: {domain: server, cost_function: (j8 + 8) % 3}
  j9: {domain: server, cost_function: (j9 + 9) % 3}
  j10: {domain: server, cost_function: (j10 + 10) % 3}
  j11: {domain: server, cost_function: (j11 + 11) % 3}
  j12: {domain: server, cost_function: (j12 + 12) % 3}
  j13: {domain: server, cost_function: (j13 + 13) % 3}
  j14: {domain: server, cost_function: (j14 + 14) % 3}
  j15: {domain: server, cost_function: (j15 + 15) % 3}
constraints:
  load0: {type: intention, function: "0 if 5 * (j0 == 0) + 4 * (j1 == 0) + 4 * (j2 == 0) + 3 * (j3 == 0) + 3 * (j4 == 0) + 2 * (j5 == 0) + 2 * (j6 == 0) + 1 * (j7 == 0) + 6 * (j8 == 0) + 5 * (j9 == 0) + 3 * (j10 == 0) + 2 * (j11 == 0) + 4 * (j12 == 0) + 1 * (j13 == 0) + 2 * (j14 == 0) + 3 * (j15 == 0) <= 17 else float('inf')"}
  load1: {type: intention, function: "0 if 5 * (j0 == 1) + 4 * (j1 == 1) + 4 * (j2 == 1) + 3 * (j3 == 1) + 3 * (j4 == 1) + 2 * (j5 == 1) + 2 * (j6 == 1) + 1 * (j7 == 1) + 6 * (j8 == 1) + 5 * (j9 == 1) + 3 * (j10 == 1) + 2 * (j11 == 1) + 4 * (j12 == 1) + 1 * (j13 == 1) + 2 * (j14 == 1) + 3 * (j15 == 1) <= 17 else float('inf')"}
  load2: {type: intention, function: "0 if 5 * (j0 == 2) + 4 * (j1 == 2) + 4 * (j2 == 2) + 3 * (j3 == 2) + 3 * (j4 == 2) + 2 * (j5 == 2) + 2 * (j6 == 2) + 1 * (j7 == 2) + 6 * (j8 == 2) + 5 * (j9 == 2) + 3 * (j10 == 2) + 2 * (j11 == 2) + 4 * (j12 == 2) + 1 * (j13 == 2) + 2 * (j14 == 2) + 3 * (j15 == 2) <= 17 else float('inf')"}
  talk0: {type: intention, function: "1 * (j0 != j3)"}
  talk1: {type: intention, function: "6 * (j1 != j4)"}
  talk2: {type: intention, function: "4 * (j2 != j5)"}
  talk3: {type: intention, function: "2 * (j3 != j6)"}
  talk4: {type: intention, function: "7 * (j4 != j7)"}
  talk5: {type: intention, function: "5 * (j5 != j8)"}
  talk6: {type: intention, function: "3 * (j6 != j9)"}
  talk7: {type: intention, function: "1 * (j7 != j10)"}
  talk8: {type: intention, function: "6 * (j8 != j11)"}
  talk9: {type: intention, function: "4 * (j9 != j12)"}
  talk10: {type: intention, function: "2 * (j10 != j13)"}
  talk11: {type: intention, function: "7 * (j11 != j14)"}
  talk12: {type: intention, function: "5 * (j12 != j15)"}
  talk13: {type: intention, function: "3 * (j13 != j0)"}
  talk14: {type: intention, function: "1 * (j14 != j1)"}
  talk15: {type: intention, function: "6 * (j15 != j2)"}
