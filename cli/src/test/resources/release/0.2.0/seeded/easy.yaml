name: easy
description: A greedy pass is optimal.
objective: min
domains:
  color: {values: [red, green, blue]}
variables:
  x: {domain: color}
  y: {domain: color}
  z: {domain: color}
constraints:
  xy: {type: intention, function: "1 * (x == y)"}
  yz: {type: intention, function: "1 * (y == z)"}
