name: servers
description: Jobs on servers whose loads are limited sums.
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
constraints:
  load0: {type: intention, function: "0 if 5 * (j0 == 0) + 4 * (j1 == 0) + 4 * (j2 == 0) + 3 * (j3 == 0) + 3 * (j4 == 0) + 2 * (j5 == 0) + 2 * (j6 == 0) + 1 * (j7 == 0) <= 8 else float('inf')"}
  load1: {type: intention, function: "0 if 5 * (j0 == 1) + 4 * (j1 == 1) + 4 * (j2 == 1) + 3 * (j3 == 1) + 3 * (j4 == 1) + 2 * (j5 == 1) + 2 * (j6 == 1) + 1 * (j7 == 1) <= 8 else float('inf')"}
  load2: {type: intention, function: "0 if 5 * (j0 == 2) + 4 * (j1 == 2) + 4 * (j2 == 2) + 3 * (j3 == 2) + 3 * (j4 == 2) + 2 * (j5 == 2) + 2 * (j6 == 2) + 1 * (j7 == 2) <= 8 else float('inf')"}
  talk0: {type: intention, function: "1 * (j0 != j3)"}
  talk1: {type: intention, function: "6 * (j1 != j4)"}
  talk2: {type: intention, function: "4 * (j2 != j5)"}
  talk3: {type: intention, function: "2 * (j3 != j6)"}
  talk4: {type: intention, function: "7 * (j4 != j7)"}
  talk5: {type: intention, function: "5 * (j5 != j0)"}
  talk6: {type: intention, function: "3 * (j6 != j1)"}
  talk7: {type: intention, function: "1 * (j7 != j2)"}
