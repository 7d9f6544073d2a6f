format: 1
regions: {round-trips: round-trips.csv, unit: ms, only: [coast, plain], spread: together}
groups:
  coast: [m5]
