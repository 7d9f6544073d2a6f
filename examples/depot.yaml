# Ten vans charge overnight behind one feeder, as cheaply as the tariff allows.
#   tandem solve examples/depot.yaml --algorithm auto --out results/depot
# Time is in hours from 18:00, so 6 is midnight and 14 is 08:00. Costs are in cents.
name: depot
objective: min

# A van starts after it is back, and early enough to be full when it leaves.
domains:
  bakery: {values: [0 .. 6]}      # back at 18:00, charges for 4 hours, leaves at 04:00
  dairy: {values: [0 .. 8]}       # 18:00, 3 hours, 05:00
  florist: {values: [1 .. 10]}    # 19:00, 2 hours, 06:00
  grocer: {values: [3 .. 9]}      # 21:00, 4 hours, 07:00
  laundry: {values: [0 .. 9]}     # 18:00, 5 hours, 08:00
  parcels: {values: [2 .. 9]}     # 20:00, 3 hours, 06:00
  pharmacy: {values: [4 .. 12]}   # 22:00, 2 hours, 08:00
  plumber: {values: [0 .. 9]}     # 18:00, 4 hours, 07:00
  post: {values: [1 .. 8]}        # 19:00, 3 hours, 05:00
  removals: {values: [2 .. 10]}   # 20:00, 4 hours, 08:00

# Each variable is the hour at which a van starts to charge.
variables:
  bakery: {domain: bakery}
  dairy: {domain: dairy}
  florist: {domain: florist}
  grocer: {domain: grocer}
  laundry: {domain: laundry}
  parcels: {domain: parcels}
  pharmacy: {domain: pharmacy}
  plumber: {domain: plumber}
  post: {domain: post}
  removals: {domain: removals}

constraints:
  # The kilowatts that the feeder can spare in each hour. The warehouse takes more until 22:00 and from 06:00.
  feeder:
    type: cumulative
    capacity: [22, 22, 22, 22, 44, 44, 44, 44, 44, 44, 44, 44, 29, 29]
    tasks:
      bakery: {duration: 4, demand: 11}
      dairy: {duration: 3, demand: 11}
      florist: {duration: 2, demand: 7}
      grocer: {duration: 4, demand: 11}
      laundry: {duration: 5, demand: 7}
      parcels: {duration: 3, demand: 22}
      pharmacy: {duration: 2, demand: 7}
      plumber: {duration: 4, demand: 7}
      post: {duration: 3, demand: 11}
      removals: {duration: 4, demand: 22}

  # What each van pays. The tariff is in depot.tariff.py.
  bakery_bill: {source: depot.tariff.py, function: 'source.bill(bakery, 4, 11)'}
  dairy_bill: {source: depot.tariff.py, function: 'source.bill(dairy, 3, 11)'}
  florist_bill: {source: depot.tariff.py, function: 'source.bill(florist, 2, 7)'}
  grocer_bill: {source: depot.tariff.py, function: 'source.bill(grocer, 4, 11)'}
  laundry_bill: {source: depot.tariff.py, function: 'source.bill(laundry, 5, 7)'}
  parcels_bill: {source: depot.tariff.py, function: 'source.bill(parcels, 3, 22)'}
  pharmacy_bill: {source: depot.tariff.py, function: 'source.bill(pharmacy, 2, 7)'}
  plumber_bill: {source: depot.tariff.py, function: 'source.bill(plumber, 4, 7)'}
  post_bill: {source: depot.tariff.py, function: 'source.bill(post, 3, 11)'}
  removals_bill: {source: depot.tariff.py, function: 'source.bill(removals, 4, 22)'}
