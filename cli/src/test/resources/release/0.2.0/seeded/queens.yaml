name: queens
description: Eight queens, with hard constraints and no costs.
objective: min
domains:
  row: {values: [0 .. 7]}
variables:
  q0: {domain: row}
  q1: {domain: row}
  q2: {domain: row}
  q3: {domain: row}
  q4: {domain: row}
  q5: {domain: row}
  q6: {domain: row}
  q7: {domain: row}
constraints:
  c01: {type: intention, function: "0 if abs(q0 - q1) not in (0, 1) else float('inf')"}
  c02: {type: intention, function: "0 if abs(q0 - q2) not in (0, 2) else float('inf')"}
  c03: {type: intention, function: "0 if abs(q0 - q3) not in (0, 3) else float('inf')"}
  c04: {type: intention, function: "0 if abs(q0 - q4) not in (0, 4) else float('inf')"}
  c05: {type: intention, function: "0 if abs(q0 - q5) not in (0, 5) else float('inf')"}
  c06: {type: intention, function: "0 if abs(q0 - q6) not in (0, 6) else float('inf')"}
  c07: {type: intention, function: "0 if abs(q0 - q7) not in (0, 7) else float('inf')"}
  c12: {type: intention, function: "0 if abs(q1 - q2) not in (0, 1) else float('inf')"}
  c13: {type: intention, function: "0 if abs(q1 - q3) not in (0, 2) else float('inf')"}
  c14: {type: intention, function: "0 if abs(q1 - q4) not in (0, 3) else float('inf')"}
  c15: {type: intention, function: "0 if abs(q1 - q5) not in (0, 4) else float('inf')"}
  c16: {type: intention, function: "0 if abs(q1 - q6) not in (0, 5) else float('inf')"}
  c17: {type: intention, function: "0 if abs(q1 - q7) not in (0, 6) else float('inf')"}
  c23: {type: intention, function: "0 if abs(q2 - q3) not in (0, 1) else float('inf')"}
  c24: {type: intention, function: "0 if abs(q2 - q4) not in (0, 2) else float('inf')"}
  c25: {type: intention, function: "0 if abs(q2 - q5) not in (0, 3) else float('inf')"}
  c26: {type: intention, function: "0 if abs(q2 - q6) not in (0, 4) else float('inf')"}
  c27: {type: intention, function: "0 if abs(q2 - q7) not in (0, 5) else float('inf')"}
  c34: {type: intention, function: "0 if abs(q3 - q4) not in (0, 1) else float('inf')"}
  c35: {type: intention, function: "0 if abs(q3 - q5) not in (0, 2) else float('inf')"}
  c36: {type: intention, function: "0 if abs(q3 - q6) not in (0, 3) else float('inf')"}
  c37: {type: intention, function: "0 if abs(q3 - q7) not in (0, 4) else float('inf')"}
  c45: {type: intention, function: "0 if abs(q4 - q5) not in (0, 1) else float('inf')"}
  c46: {type: intention, function: "0 if abs(q4 - q6) not in (0, 2) else float('inf')"}
  c47: {type: intention, function: "0 if abs(q4 - q7) not in (0, 3) else float('inf')"}
  c56: {type: intention, function: "0 if abs(q5 - q6) not in (0, 1) else float('inf')"}
  c57: {type: intention, function: "0 if abs(q5 - q7) not in (0, 2) else float('inf')"}
  c67: {type: intention, function: "0 if abs(q6 - q7) not in (0, 1) else float('inf')"}
