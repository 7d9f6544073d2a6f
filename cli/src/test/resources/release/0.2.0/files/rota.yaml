name: rota
description: Three people share five shifts, and the rules cannot all hold.
objective: max

domains:
  hours: {values: [0 .. 2]}
  place: {values: [ward, desk]}

variables:
  mon: {domain: hours, cost_function: 0.25 * mon}
  tue: {domain: hours}
  wed: {domain: hours}
  thu: {domain: hours}
  post: {domain: place}

constraints:
  rising: {type: intention, function: "0 if mon < tue else -float('inf')"}
  falling: {type: intention, function: "0 if tue < mon else -float('inf')"}
  rest: {type: intention, function: "1.5 * abs(tue - wed)"}
  cover: {type: intention, function: "(2 * wed + thu) % 3 + (post == 'desk')"}
  weekend: {type: intention, function: "4 * (thu == mon)"}

distribution: {ana: [mon, tue], ben: [wed], cho: [thu, post]}
