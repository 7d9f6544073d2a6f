# Six parts pass through a workshop's five machines, each in its own order. The last is to be done as soon as it can.
#   tandem solve examples/shop.yaml --algorithm auto --out results/shop
name: shop
objective: min

domains:
  hour: {values: [0 .. 40]}

# Each variable is the hour at which a part starts on a machine. `done` is when the last one ends.
variables:
  axle_saw: {domain: hour}
  axle_lathe: {domain: hour}
  axle_mill: {domain: hour}
  axle_grinder: {domain: hour}
  bracket_saw: {domain: hour}
  bracket_mill: {domain: hour}
  bracket_drill: {domain: hour}
  flange_lathe: {domain: hour}
  flange_drill: {domain: hour}
  flange_grinder: {domain: hour}
  gear_saw: {domain: hour}
  gear_lathe: {domain: hour}
  gear_mill: {domain: hour}
  gear_grinder: {domain: hour}
  housing_mill: {domain: hour}
  housing_drill: {domain: hour}
  housing_lathe: {domain: hour}
  pulley_saw: {domain: hour}
  pulley_lathe: {domain: hour}
  pulley_drill: {domain: hour}
  pulley_grinder: {domain: hour}
  done: {domain: hour, cost_function: done}

# Each part has an owner, who plans its steps.
distribution:
  axle: [axle_saw, axle_lathe, axle_mill, axle_grinder]
  bracket: [bracket_saw, bracket_mill, bracket_drill]
  flange: [flange_lathe, flange_drill, flange_grinder]
  gear: [gear_saw, gear_lathe, gear_mill, gear_grinder]
  housing: [housing_mill, housing_drill, housing_lathe]
  pulley: [pulley_saw, pulley_lathe, pulley_drill, pulley_grinder]
  office: [done]

constraints:
  # A machine works on one part at a time. Each task has its length in hours.
  saw:
    type: no_overlap
    tasks: {axle_saw: 2, bracket_saw: 3, gear_saw: 2, pulley_saw: 4}
  lathe:
    type: no_overlap
    tasks: {axle_lathe: 6, flange_lathe: 4, gear_lathe: 3, housing_lathe: 3, pulley_lathe: 5}
  mill:
    type: no_overlap
    tasks: {axle_mill: 3, bracket_mill: 5, gear_mill: 7, housing_mill: 4}
  drill:
    type: no_overlap
    tasks: {bracket_drill: 4, flange_drill: 5, housing_drill: 6, pulley_drill: 2}
  grinder:
    type: no_overlap
    tasks: {axle_grinder: 4, flange_grinder: 2, gear_grinder: 3, pulley_grinder: 3}

  # A step starts once the step before it has ended, so the limit is that earlier step's length.
  after_axle_saw: {type: sum, terms: [axle_lathe, -axle_saw], at_least: 2}
  after_axle_lathe: {type: sum, terms: [axle_mill, -axle_lathe], at_least: 6}
  after_axle_mill: {type: sum, terms: [axle_grinder, -axle_mill], at_least: 3}
  after_axle_grinder: {type: sum, terms: [done, -axle_grinder], at_least: 4}
  after_bracket_saw: {type: sum, terms: [bracket_mill, -bracket_saw], at_least: 3}
  after_bracket_mill: {type: sum, terms: [bracket_drill, -bracket_mill], at_least: 5}
  after_bracket_drill: {type: sum, terms: [done, -bracket_drill], at_least: 4}
  after_flange_lathe: {type: sum, terms: [flange_drill, -flange_lathe], at_least: 4}
  after_flange_drill: {type: sum, terms: [flange_grinder, -flange_drill], at_least: 5}
  after_flange_grinder: {type: sum, terms: [done, -flange_grinder], at_least: 2}
  after_gear_saw: {type: sum, terms: [gear_lathe, -gear_saw], at_least: 2}
  after_gear_lathe: {type: sum, terms: [gear_mill, -gear_lathe], at_least: 3}
  after_gear_mill: {type: sum, terms: [gear_grinder, -gear_mill], at_least: 7}
  after_gear_grinder: {type: sum, terms: [done, -gear_grinder], at_least: 3}
  after_housing_mill: {type: sum, terms: [housing_drill, -housing_mill], at_least: 4}
  after_housing_drill: {type: sum, terms: [housing_lathe, -housing_drill], at_least: 6}
  after_housing_lathe: {type: sum, terms: [done, -housing_lathe], at_least: 3}
  after_pulley_saw: {type: sum, terms: [pulley_lathe, -pulley_saw], at_least: 4}
  after_pulley_lathe: {type: sum, terms: [pulley_drill, -pulley_lathe], at_least: 5}
  after_pulley_drill: {type: sum, terms: [pulley_grinder, -pulley_drill], at_least: 2}
  after_pulley_grinder: {type: sum, terms: [done, -pulley_grinder], at_least: 3}

  # The casting for the housing is delivered at hour 4.
  casting_arrives: {type: sum, terms: [housing_mill], at_least: 4}
