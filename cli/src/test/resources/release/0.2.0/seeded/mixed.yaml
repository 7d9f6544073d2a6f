name: mixed
description: Utilities with decimals, hard and wide constraints, owners, two components and a lone variable.
objective: max
domains:
  level: {values: [0 .. 3]}
  side: {values: [left, right]}
variables:
  a: {domain: level, cost_function: 0.25 * a}
  b: {domain: level, initial_value: 1}
  c: {domain: level}
  d: {domain: level}
  e: {domain: level}
  f: {domain: side}
  g: {domain: level}
  h: {domain: level}
  i: {domain: level}
  lone: {domain: level, cost_function: -abs(lone - 2)}
constraints:
  ab: {type: intention, function: "0 if a != b else -float('inf')"}
  abc: {type: intention, function: "(3 * a + 5 * b + 7 * c) % 11 / 2"}
  cd: {type: intention, function: "1.5 * abs(c - d)"}
  de: {type: intention, function: "0 if d < e else -float('inf')"}
  ae: {type: intention, function: "(a * e + 2 * e) % 5"}
  bef: {type: intention, function: "(b + e) % 3 if f == 'left' else b * e % 4"}
  gh: {type: intention, function: "(g + 2 * h) % 4"}
  hi: {type: intention, function: "0.1 * h * i"}
  gi: {type: intention, function: "2 * abs(g - i)"}
distribution: {ana: [a, b], ben: [c, d, g], cho: [e, f, h, i, lone]}
