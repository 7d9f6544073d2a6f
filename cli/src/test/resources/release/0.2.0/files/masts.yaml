name: masts
description: Six radio masts each pick a channel. Neighbours interfere, and two must differ.
objective: min

domains:
  channels:
    values: [1, 2, 3, 4]

variables:
  m0: {domain: channels, cost_function: 0.25 * m0}
  m1: {domain: channels}
  m2: {domain: channels}
  m3: {domain: channels, cost_function: 0.5 * abs(m3 - 3)}
  m4: {domain: channels}
  m5: {domain: channels}

constraints:
  c01: {type: intention, function: "0 if m0 != m1 else float('inf')"}
  c02: {type: intention, function: "3 * (3 - abs(m0 - m2))"}
  c12: {type: intention, function: "2 * (3 - abs(m1 - m2))"}
  c13: {type: intention, function: "1.5 * (3 - abs(m1 - m3))"}
  c24: {type: intention, function: "4 * (3 - abs(m2 - m4))"}
  c34: {type: intention, function: "2.5 * (3 - abs(m3 - m4))"}
  c35: {type: intention, function: "3 - abs(m3 - m5)"}
  c45: {type: intention, function: "2 * (3 - abs(m4 - m5))"}
