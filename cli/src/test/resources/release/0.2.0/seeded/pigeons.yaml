name: pigeons
description: Five pigeons cannot have four holes to themselves.
objective: min
domains:
  hole: {values: [0 .. 3]}
variables:
  p0: {domain: hole, cost_function: (p0 + 0) % 3}
  p1: {domain: hole, cost_function: (p1 + 1) % 3}
  p2: {domain: hole, cost_function: (p2 + 2) % 3}
  p3: {domain: hole, cost_function: (p3 + 3) % 3}
  p4: {domain: hole, cost_function: (p4 + 4) % 3}
constraints:
  c01: {type: intention, function: "0 if p0 != p1 else float('inf')"}
  c02: {type: intention, function: "0 if p0 != p2 else float('inf')"}
  c03: {type: intention, function: "0 if p0 != p3 else float('inf')"}
  c04: {type: intention, function: "0 if p0 != p4 else float('inf')"}
  c12: {type: intention, function: "0 if p1 != p2 else float('inf')"}
  c13: {type: intention, function: "0 if p1 != p3 else float('inf')"}
  c14: {type: intention, function: "0 if p1 != p4 else float('inf')"}
  c23: {type: intention, function: "0 if p2 != p3 else float('inf')"}
  c24: {type: intention, function: "0 if p2 != p4 else float('inf')"}
  c34: {type: intention, function: "0 if p3 != p4 else float('inf')"}
