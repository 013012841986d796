# This case and checkpoint.h5 are of format 1, which every later release must open. Never edit
# them or make them again. Version 0.1.0 made the checkpoint with
#     mpirun -n 2 heatseam run case.yaml --set time.end=0.01
format: 1
title: A case of format 1
parameters: {n: 10}
mesh:
  type: blocks
  x: {points: [0, 1, 1.2], cells: [n, n / 5]}
  y: {points: [0, 1], cells: [n], grading: [2]}
  regions:
    air: {x: [0, 1]}
    wall: {x: [1, 1.2]}
gravity: [0, -1]
regions:
  air:
    material: {density: 1, viscosity: 7, conductivity: 1, specific_heat: 1,
               expansion: 2e5, reference_temperature: 1}
    flow: {type: semi-implicit, convection: central}
    initial: {temperature: 1}
    boundaries:
      xmin: {temperature: 1}
  wall:
    material: {density: 7.5, conductivity: 80, specific_heat: 0.12}
    initial: {temperature: 1}
    boundaries:
      xmax: {temperature: 2}
interfaces: [{between: [air, wall], contact_resistance: 0.01}]
coupler: {type: krylov-optimization}
solver: {tolerance: 1e-9}
time: {end: 0.02, step: 0.001, scheme: bdf2}
output:
  probes: {centre: [0.5, 0.5]}
  lines: {midline: {from: [0, 0.5], to: [1.2, 0.5], points: 13}}
