default: constant:2ms
