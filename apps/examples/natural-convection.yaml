# A square of fluid, cooled on the left and heated through a conducting wall on the right.
# The three pairs of materials are those of Fang, Liu and Zhang: --set parameters.case=1, 2 or 3.
format: 1
title: Natural convection beside a conducting wall
parameters: {case: 2, n: 80}  # n cells across the fluid, a multiple of 5
mesh:
  type: blocks
  x: {points: [0, 1, 1.2], cells: [n, n / 5]}
  y: {points: [0, 1], cells: [n]}
  regions:
    air: {x: [0, 1]}
    wall: {x: [1, 1.2]}
gravity: [0, -1]
regions:
  air:
    material:
      density: 1
      viscosity: "case == 1 ? 0.7 : 7"
      conductivity: 1
      specific_heat: 1
      expansion: "case == 1 ? 0.7e5 : 4.9e5"
      reference_temperature: 1
    flow: {type: semi-implicit}
    initial: {temperature: 1}
    boundaries:
      xmin: {temperature: 1}
  wall:
    material:
      density: "case == 1 ? 7500 : 7.5"
      conductivity: "case == 1 ? 1600 : (case == 2 ? 80 : 2.7)"
      specific_heat: "case == 1 ? 0.5 : (case == 2 ? 0.12 : 0.0576)"
    initial: {temperature: 1}
    boundaries:
      xmax: {temperature: 2}
time: {end: 0.07, step: 0.001}
output:
  probes: {centre: [0.5, 0.5]}
  lines: {midline: {from: [0, 0.5], to: [1.2, 0.5], points: 121}}
