# Eight nurses cover a ward's early and late shifts for two weeks. Day 1 is a Monday.
#   tandem solve examples/rota.yaml --algorithm auto --out results/rota
name: rota
objective: min

domains:
  shift: {values: [E, L, free]} # E is early and L is late

# One variable for each nurse and day. *s repeats what &s marks.
variables: {
  ana_1: &s {domain: shift}, ana_2: *s, ana_3: *s, ana_4: *s, ana_5: *s, ana_6: *s, ana_7: *s,
  ana_8: *s, ana_9: *s, ana_10: *s, ana_11: *s, ana_12: *s, ana_13: *s, ana_14: *s,
  ben_1: *s, ben_2: *s, ben_3: *s, ben_4: *s, ben_5: *s, ben_6: *s, ben_7: *s,
  ben_8: *s, ben_9: *s, ben_10: *s, ben_11: *s, ben_12: *s, ben_13: *s, ben_14: *s,
  chen_1: *s, chen_2: *s, chen_3: *s, chen_4: *s, chen_5: *s, chen_6: *s, chen_7: *s,
  chen_8: *s, chen_9: *s, chen_10: *s, chen_11: *s, chen_12: *s, chen_13: *s, chen_14: *s,
  dara_1: *s, dara_2: *s, dara_3: *s, dara_4: *s, dara_5: *s, dara_6: *s, dara_7: *s,
  dara_8: *s, dara_9: *s, dara_10: *s, dara_11: *s, dara_12: *s, dara_13: *s, dara_14: *s,
  eli_1: *s, eli_2: *s, eli_3: *s, eli_4: *s, eli_5: *s, eli_6: *s, eli_7: *s,
  eli_8: *s, eli_9: *s, eli_10: *s, eli_11: *s, eli_12: *s, eli_13: *s, eli_14: *s,
  fay_1: *s, fay_2: *s, fay_3: *s, fay_4: *s, fay_5: *s, fay_6: *s, fay_7: *s,
  fay_8: *s, fay_9: *s, fay_10: *s, fay_11: *s, fay_12: *s, fay_13: *s, fay_14: *s,
  gus_1: *s, gus_2: *s, gus_3: *s, gus_4: *s, gus_5: *s, gus_6: *s, gus_7: *s,
  gus_8: *s, gus_9: *s, gus_10: *s, gus_11: *s, gus_12: *s, gus_13: *s, gus_14: *s,
  hana_1: *s, hana_2: *s, hana_3: *s, hana_4: *s, hana_5: *s, hana_6: *s, hana_7: *s,
  hana_8: *s, hana_9: *s, hana_10: *s, hana_11: *s, hana_12: *s, hana_13: *s, hana_14: *s,
  }

# Each nurse owns a row, and plans it. The rules below repeat these rows, as *ana does.
distribution:
  ana: &ana
    [ana_1, ana_2, ana_3, ana_4, ana_5, ana_6, ana_7,
     ana_8, ana_9, ana_10, ana_11, ana_12, ana_13, ana_14]
  ben: &ben
    [ben_1, ben_2, ben_3, ben_4, ben_5, ben_6, ben_7,
     ben_8, ben_9, ben_10, ben_11, ben_12, ben_13, ben_14]
  chen: &chen
    [chen_1, chen_2, chen_3, chen_4, chen_5, chen_6, chen_7,
     chen_8, chen_9, chen_10, chen_11, chen_12, chen_13, chen_14]
  dara: &dara
    [dara_1, dara_2, dara_3, dara_4, dara_5, dara_6, dara_7,
     dara_8, dara_9, dara_10, dara_11, dara_12, dara_13, dara_14]
  eli: &eli
    [eli_1, eli_2, eli_3, eli_4, eli_5, eli_6, eli_7,
     eli_8, eli_9, eli_10, eli_11, eli_12, eli_13, eli_14]
  fay: &fay
    [fay_1, fay_2, fay_3, fay_4, fay_5, fay_6, fay_7,
     fay_8, fay_9, fay_10, fay_11, fay_12, fay_13, fay_14]
  gus: &gus
    [gus_1, gus_2, gus_3, gus_4, gus_5, gus_6, gus_7,
     gus_8, gus_9, gus_10, gus_11, gus_12, gus_13, gus_14]
  hana: &hana
    [hana_1, hana_2, hana_3, hana_4, hana_5, hana_6, hana_7,
     hana_8, hana_9, hana_10, hana_11, hana_12, hana_13, hana_14]

constraints:
  # Hard rules: two to five days of work in a row, and then at least two days off.
  ana_work: {type: runs, variables: *ana, values: [E, L], at_least: 2, at_most: 5}
  ben_work: {type: runs, variables: *ben, values: [E, L], at_least: 2, at_most: 5}
  chen_work: {type: runs, variables: *chen, values: [E, L], at_least: 2, at_most: 5}
  dara_work: {type: runs, variables: *dara, values: [E, L], at_least: 2, at_most: 5}
  eli_work: {type: runs, variables: *eli, values: [E, L], at_least: 2, at_most: 5}
  fay_work: {type: runs, variables: *fay, values: [E, L], at_least: 2, at_most: 5}
  gus_work: {type: runs, variables: *gus, values: [E, L], at_least: 2, at_most: 5}
  hana_work: {type: runs, variables: *hana, values: [E, L], at_least: 2, at_most: 5}
  ana_rest: {type: runs, variables: *ana, values: [free], at_least: 2}
  ben_rest: {type: runs, variables: *ben, values: [free], at_least: 2}
  chen_rest: {type: runs, variables: *chen, values: [free], at_least: 2}
  dara_rest: {type: runs, variables: *dara, values: [free], at_least: 2}
  eli_rest: {type: runs, variables: *eli, values: [free], at_least: 2}
  fay_rest: {type: runs, variables: *fay, values: [free], at_least: 2}
  gus_rest: {type: runs, variables: *gus, values: [free], at_least: 2}
  hana_rest: {type: runs, variables: *hana, values: [free], at_least: 2}

  # No early shift follows a late one. The sum counts such pairs, and a true term is 1.
  ana_sleep:
    type: sum
    at_most: 0
    terms: [ana_1 + ana_2 == 'LE', ana_2 + ana_3 == 'LE', ana_3 + ana_4 == 'LE', ana_4 + ana_5 == 'LE',
            ana_5 + ana_6 == 'LE', ana_6 + ana_7 == 'LE', ana_7 + ana_8 == 'LE', ana_8 + ana_9 == 'LE',
            ana_9 + ana_10 == 'LE', ana_10 + ana_11 == 'LE', ana_11 + ana_12 == 'LE', ana_12 + ana_13 == 'LE',
            ana_13 + ana_14 == 'LE']
  ben_sleep:
    type: sum
    at_most: 0
    terms: [ben_1 + ben_2 == 'LE', ben_2 + ben_3 == 'LE', ben_3 + ben_4 == 'LE', ben_4 + ben_5 == 'LE',
            ben_5 + ben_6 == 'LE', ben_6 + ben_7 == 'LE', ben_7 + ben_8 == 'LE', ben_8 + ben_9 == 'LE',
            ben_9 + ben_10 == 'LE', ben_10 + ben_11 == 'LE', ben_11 + ben_12 == 'LE', ben_12 + ben_13 == 'LE',
            ben_13 + ben_14 == 'LE']
  chen_sleep:
    type: sum
    at_most: 0
    terms: [chen_1 + chen_2 == 'LE', chen_2 + chen_3 == 'LE', chen_3 + chen_4 == 'LE', chen_4 + chen_5 == 'LE',
            chen_5 + chen_6 == 'LE', chen_6 + chen_7 == 'LE', chen_7 + chen_8 == 'LE', chen_8 + chen_9 == 'LE',
            chen_9 + chen_10 == 'LE', chen_10 + chen_11 == 'LE', chen_11 + chen_12 == 'LE', chen_12 + chen_13 == 'LE',
            chen_13 + chen_14 == 'LE']
  dara_sleep:
    type: sum
    at_most: 0
    terms: [dara_1 + dara_2 == 'LE', dara_2 + dara_3 == 'LE', dara_3 + dara_4 == 'LE', dara_4 + dara_5 == 'LE',
            dara_5 + dara_6 == 'LE', dara_6 + dara_7 == 'LE', dara_7 + dara_8 == 'LE', dara_8 + dara_9 == 'LE',
            dara_9 + dara_10 == 'LE', dara_10 + dara_11 == 'LE', dara_11 + dara_12 == 'LE', dara_12 + dara_13 == 'LE',
            dara_13 + dara_14 == 'LE']
  eli_sleep:
    type: sum
    at_most: 0
    terms: [eli_1 + eli_2 == 'LE', eli_2 + eli_3 == 'LE', eli_3 + eli_4 == 'LE', eli_4 + eli_5 == 'LE',
            eli_5 + eli_6 == 'LE', eli_6 + eli_7 == 'LE', eli_7 + eli_8 == 'LE', eli_8 + eli_9 == 'LE',
            eli_9 + eli_10 == 'LE', eli_10 + eli_11 == 'LE', eli_11 + eli_12 == 'LE', eli_12 + eli_13 == 'LE',
            eli_13 + eli_14 == 'LE']
  fay_sleep:
    type: sum
    at_most: 0
    terms: [fay_1 + fay_2 == 'LE', fay_2 + fay_3 == 'LE', fay_3 + fay_4 == 'LE', fay_4 + fay_5 == 'LE',
            fay_5 + fay_6 == 'LE', fay_6 + fay_7 == 'LE', fay_7 + fay_8 == 'LE', fay_8 + fay_9 == 'LE',
            fay_9 + fay_10 == 'LE', fay_10 + fay_11 == 'LE', fay_11 + fay_12 == 'LE', fay_12 + fay_13 == 'LE',
            fay_13 + fay_14 == 'LE']
  gus_sleep:
    type: sum
    at_most: 0
    terms: [gus_1 + gus_2 == 'LE', gus_2 + gus_3 == 'LE', gus_3 + gus_4 == 'LE', gus_4 + gus_5 == 'LE',
            gus_5 + gus_6 == 'LE', gus_6 + gus_7 == 'LE', gus_7 + gus_8 == 'LE', gus_8 + gus_9 == 'LE',
            gus_9 + gus_10 == 'LE', gus_10 + gus_11 == 'LE', gus_11 + gus_12 == 'LE', gus_12 + gus_13 == 'LE',
            gus_13 + gus_14 == 'LE']
  hana_sleep:
    type: sum
    at_most: 0
    terms: [hana_1 + hana_2 == 'LE', hana_2 + hana_3 == 'LE', hana_3 + hana_4 == 'LE', hana_4 + hana_5 == 'LE',
            hana_5 + hana_6 == 'LE', hana_6 + hana_7 == 'LE', hana_7 + hana_8 == 'LE', hana_8 + hana_9 == 'LE',
            hana_9 + hana_10 == 'LE', hana_10 + hana_11 == 'LE', hana_11 + hana_12 == 'LE', hana_12 + hana_13 == 'LE',
            hana_13 + hana_14 == 'LE']

  # Contracts fix the number of shifts. Gus and Hana work part time.
  ana_shifts:
    type: sum
    at_least: 8
    at_most: 9
    terms: [ana_1 != 'free', ana_2 != 'free', ana_3 != 'free', ana_4 != 'free', ana_5 != 'free',
            ana_6 != 'free', ana_7 != 'free', ana_8 != 'free', ana_9 != 'free', ana_10 != 'free',
            ana_11 != 'free', ana_12 != 'free', ana_13 != 'free', ana_14 != 'free']
  ben_shifts:
    type: sum
    at_least: 8
    at_most: 9
    terms: [ben_1 != 'free', ben_2 != 'free', ben_3 != 'free', ben_4 != 'free', ben_5 != 'free',
            ben_6 != 'free', ben_7 != 'free', ben_8 != 'free', ben_9 != 'free', ben_10 != 'free',
            ben_11 != 'free', ben_12 != 'free', ben_13 != 'free', ben_14 != 'free']
  chen_shifts:
    type: sum
    at_least: 8
    at_most: 9
    terms: [chen_1 != 'free', chen_2 != 'free', chen_3 != 'free', chen_4 != 'free', chen_5 != 'free',
            chen_6 != 'free', chen_7 != 'free', chen_8 != 'free', chen_9 != 'free', chen_10 != 'free',
            chen_11 != 'free', chen_12 != 'free', chen_13 != 'free', chen_14 != 'free']
  dara_shifts:
    type: sum
    at_least: 8
    at_most: 9
    terms: [dara_1 != 'free', dara_2 != 'free', dara_3 != 'free', dara_4 != 'free', dara_5 != 'free',
            dara_6 != 'free', dara_7 != 'free', dara_8 != 'free', dara_9 != 'free', dara_10 != 'free',
            dara_11 != 'free', dara_12 != 'free', dara_13 != 'free', dara_14 != 'free']
  eli_shifts:
    type: sum
    at_least: 8
    at_most: 9
    terms: [eli_1 != 'free', eli_2 != 'free', eli_3 != 'free', eli_4 != 'free', eli_5 != 'free',
            eli_6 != 'free', eli_7 != 'free', eli_8 != 'free', eli_9 != 'free', eli_10 != 'free',
            eli_11 != 'free', eli_12 != 'free', eli_13 != 'free', eli_14 != 'free']
  fay_shifts:
    type: sum
    at_least: 8
    at_most: 9
    terms: [fay_1 != 'free', fay_2 != 'free', fay_3 != 'free', fay_4 != 'free', fay_5 != 'free',
            fay_6 != 'free', fay_7 != 'free', fay_8 != 'free', fay_9 != 'free', fay_10 != 'free',
            fay_11 != 'free', fay_12 != 'free', fay_13 != 'free', fay_14 != 'free']
  gus_shifts:
    type: sum
    at_least: 5
    at_most: 6
    terms: [gus_1 != 'free', gus_2 != 'free', gus_3 != 'free', gus_4 != 'free', gus_5 != 'free',
            gus_6 != 'free', gus_7 != 'free', gus_8 != 'free', gus_9 != 'free', gus_10 != 'free',
            gus_11 != 'free', gus_12 != 'free', gus_13 != 'free', gus_14 != 'free']
  hana_shifts:
    type: sum
    at_least: 5
    at_most: 6
    terms: [hana_1 != 'free', hana_2 != 'free', hana_3 != 'free', hana_4 != 'free', hana_5 != 'free',
            hana_6 != 'free', hana_7 != 'free', hana_8 != 'free', hana_9 != 'free', hana_10 != 'free',
            hana_11 != 'free', hana_12 != 'free', hana_13 != 'free', hana_14 != 'free']

  # Cover is soft: each missing nurse costs 100, and each spare one costs 1.
  # A weekday needs three nurses early and two late. A weekend day needs two early and one late.
  early_1:
    <<: &three {type: sum, at_least: 3, under: 100, at_most: 3, over: 1}
    terms: [ana_1 == 'E', ben_1 == 'E', chen_1 == 'E', dara_1 == 'E', eli_1 == 'E', fay_1 == 'E', gus_1 == 'E', hana_1 == 'E']
  late_1:
    <<: &two {type: sum, at_least: 2, under: 100, at_most: 2, over: 1}
    terms: [ana_1 == 'L', ben_1 == 'L', chen_1 == 'L', dara_1 == 'L', eli_1 == 'L', fay_1 == 'L', gus_1 == 'L', hana_1 == 'L']
  early_2:
    <<: *three
    terms: [ana_2 == 'E', ben_2 == 'E', chen_2 == 'E', dara_2 == 'E', eli_2 == 'E', fay_2 == 'E', gus_2 == 'E', hana_2 == 'E']
  late_2:
    <<: *two
    terms: [ana_2 == 'L', ben_2 == 'L', chen_2 == 'L', dara_2 == 'L', eli_2 == 'L', fay_2 == 'L', gus_2 == 'L', hana_2 == 'L']
  early_3:
    <<: *three
    terms: [ana_3 == 'E', ben_3 == 'E', chen_3 == 'E', dara_3 == 'E', eli_3 == 'E', fay_3 == 'E', gus_3 == 'E', hana_3 == 'E']
  late_3:
    <<: *two
    terms: [ana_3 == 'L', ben_3 == 'L', chen_3 == 'L', dara_3 == 'L', eli_3 == 'L', fay_3 == 'L', gus_3 == 'L', hana_3 == 'L']
  early_4:
    <<: *three
    terms: [ana_4 == 'E', ben_4 == 'E', chen_4 == 'E', dara_4 == 'E', eli_4 == 'E', fay_4 == 'E', gus_4 == 'E', hana_4 == 'E']
  late_4:
    <<: *two
    terms: [ana_4 == 'L', ben_4 == 'L', chen_4 == 'L', dara_4 == 'L', eli_4 == 'L', fay_4 == 'L', gus_4 == 'L', hana_4 == 'L']
  early_5:
    <<: *three
    terms: [ana_5 == 'E', ben_5 == 'E', chen_5 == 'E', dara_5 == 'E', eli_5 == 'E', fay_5 == 'E', gus_5 == 'E', hana_5 == 'E']
  late_5:
    <<: *two
    terms: [ana_5 == 'L', ben_5 == 'L', chen_5 == 'L', dara_5 == 'L', eli_5 == 'L', fay_5 == 'L', gus_5 == 'L', hana_5 == 'L']
  early_6:
    <<: *two
    terms: [ana_6 == 'E', ben_6 == 'E', chen_6 == 'E', dara_6 == 'E', eli_6 == 'E', fay_6 == 'E', gus_6 == 'E', hana_6 == 'E']
  late_6:
    <<: &one {type: sum, at_least: 1, under: 100, at_most: 1, over: 1}
    terms: [ana_6 == 'L', ben_6 == 'L', chen_6 == 'L', dara_6 == 'L', eli_6 == 'L', fay_6 == 'L', gus_6 == 'L', hana_6 == 'L']
  early_7:
    <<: *two
    terms: [ana_7 == 'E', ben_7 == 'E', chen_7 == 'E', dara_7 == 'E', eli_7 == 'E', fay_7 == 'E', gus_7 == 'E', hana_7 == 'E']
  late_7:
    <<: *one
    terms: [ana_7 == 'L', ben_7 == 'L', chen_7 == 'L', dara_7 == 'L', eli_7 == 'L', fay_7 == 'L', gus_7 == 'L', hana_7 == 'L']
  early_8:
    <<: *three
    terms: [ana_8 == 'E', ben_8 == 'E', chen_8 == 'E', dara_8 == 'E', eli_8 == 'E', fay_8 == 'E', gus_8 == 'E', hana_8 == 'E']
  late_8:
    <<: *two
    terms: [ana_8 == 'L', ben_8 == 'L', chen_8 == 'L', dara_8 == 'L', eli_8 == 'L', fay_8 == 'L', gus_8 == 'L', hana_8 == 'L']
  early_9:
    <<: *three
    terms: [ana_9 == 'E', ben_9 == 'E', chen_9 == 'E', dara_9 == 'E', eli_9 == 'E', fay_9 == 'E', gus_9 == 'E', hana_9 == 'E']
  late_9:
    <<: *two
    terms: [ana_9 == 'L', ben_9 == 'L', chen_9 == 'L', dara_9 == 'L', eli_9 == 'L', fay_9 == 'L', gus_9 == 'L', hana_9 == 'L']
  early_10:
    <<: *three
    terms: [ana_10 == 'E', ben_10 == 'E', chen_10 == 'E', dara_10 == 'E', eli_10 == 'E', fay_10 == 'E', gus_10 == 'E', hana_10 == 'E']
  late_10:
    <<: *two
    terms: [ana_10 == 'L', ben_10 == 'L', chen_10 == 'L', dara_10 == 'L', eli_10 == 'L', fay_10 == 'L', gus_10 == 'L', hana_10 == 'L']
  early_11:
    <<: *three
    terms: [ana_11 == 'E', ben_11 == 'E', chen_11 == 'E', dara_11 == 'E', eli_11 == 'E', fay_11 == 'E', gus_11 == 'E', hana_11 == 'E']
  late_11:
    <<: *two
    terms: [ana_11 == 'L', ben_11 == 'L', chen_11 == 'L', dara_11 == 'L', eli_11 == 'L', fay_11 == 'L', gus_11 == 'L', hana_11 == 'L']
  early_12:
    <<: *three
    terms: [ana_12 == 'E', ben_12 == 'E', chen_12 == 'E', dara_12 == 'E', eli_12 == 'E', fay_12 == 'E', gus_12 == 'E', hana_12 == 'E']
  late_12:
    <<: *two
    terms: [ana_12 == 'L', ben_12 == 'L', chen_12 == 'L', dara_12 == 'L', eli_12 == 'L', fay_12 == 'L', gus_12 == 'L', hana_12 == 'L']
  early_13:
    <<: *two
    terms: [ana_13 == 'E', ben_13 == 'E', chen_13 == 'E', dara_13 == 'E', eli_13 == 'E', fay_13 == 'E', gus_13 == 'E', hana_13 == 'E']
  late_13:
    <<: *one
    terms: [ana_13 == 'L', ben_13 == 'L', chen_13 == 'L', dara_13 == 'L', eli_13 == 'L', fay_13 == 'L', gus_13 == 'L', hana_13 == 'L']
  early_14:
    <<: *two
    terms: [ana_14 == 'E', ben_14 == 'E', chen_14 == 'E', dara_14 == 'E', eli_14 == 'E', fay_14 == 'E', gus_14 == 'E', hana_14 == 'E']
  late_14:
    <<: *one
    terms: [ana_14 == 'L', ben_14 == 'L', chen_14 == 'L', dara_14 == 'L', eli_14 == 'L', fay_14 == 'L', gus_14 == 'L', hana_14 == 'L']

  # A wish costs what it is worth when it is not granted.
  ana_has_a_wedding: {function: 10 * (ana_6 != 'free')}
  ben_has_a_class_on_tuesdays: {function: 3 * (ben_2 == 'L') + 3 * (ben_9 == 'L')}
  chen_wants_a_long_weekend: {function: 4 * (chen_12 != 'free') + 4 * (chen_13 != 'free')}
  dara_has_the_dentist: {function: 5 * (dara_4 != 'free')}
  eli_wants_friday_off: {function: 2 * (eli_12 != 'free')}
  fay_wants_friday_off: {function: 3 * (fay_12 != 'free')}
  gus_wants_friday_off: {function: 2 * (gus_12 != 'free')}
  hana_wants_to_start_early: {function: 2 * (hana_1 != 'E')}
