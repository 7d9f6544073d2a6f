name: links
description: Radio links whose two directions are tied one to one, with channels that hard constraints rule out.
objective: min
domains:
  channel: {values: [0 .. 7]}
variables:
  up0: {domain: channel}
  down0: {domain: channel}
  up1: {domain: channel}
  down1: {domain: channel}
  up2: {domain: channel}
  down2: {domain: channel}
  up3: {domain: channel}
  down3: {domain: channel}
constraints:
  duplex0: {type: intention, function: "0 if abs(up0 - down0) == 4 else float('inf')"}
  duplex1: {type: intention, function: "0 if abs(up1 - down1) == 4 else float('inf')"}
  duplex2: {type: intention, function: "0 if abs(up2 - down2) == 4 else float('inf')"}
  duplex3: {type: intention, function: "0 if abs(up3 - down3) == 4 else float('inf')"}
  up01: {type: intention, function: "4 * (abs(up0 - up1) < 2) + (up0 * up1 + 0) % 3"}
  up02: {type: intention, function: "6 * (abs(up0 - up2) < 2) + (up0 * up2 + 0) % 3"}
  up03: {type: intention, function: "8 * (abs(up0 - up3) < 2) + (up0 * up3 + 0) % 3"}
  up12: {type: intention, function: "7 * (abs(up1 - up2) < 2) + (up1 * up2 + 1) % 3"}
  up13: {type: intention, function: "9 * (abs(up1 - up3) < 2) + (up1 * up3 + 1) % 3"}
  up23: {type: intention, function: "10 * (abs(up2 - up3) < 2) + (up2 * up3 + 2) % 3"}
  cross0: {type: intention, function: "3 * (abs(down0 - up1) < 3)"}
  cross1: {type: intention, function: "4 * (abs(down1 - up2) < 3)"}
  cross2: {type: intention, function: "5 * (abs(down2 - up3) < 3)"}
  cross3: {type: intention, function: "6 * (abs(down3 - up0) < 3)"}
  order: {type: intention, function: "0 if up0 < up1 - 1 else float('inf')"}
