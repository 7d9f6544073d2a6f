format: 1
east: [m0..m1]
0: [south]
127.0.0.1:7000: [m2]
