# A square of air between a hot and a cold wall (de Vahl Davis, 1983). In these units the heat flow
# through either wall is the Nusselt number.
format: 1
title: Differentially heated cavity
parameters: {rayleigh: 1e5, prandtl: 0.71, n: 64}  # n cells a side, an even number
mesh:
  type: blocks
  x: &axis {points: [0, 0.5, 1], cells: [n / 2, n / 2], grading: [5, 1 / 5]}
  y: *axis
  regions:
    air: {x: [0, 1]}
gravity: [0, -1]
regions:
  air:
    material: {density: 1, viscosity: prandtl, conductivity: 1, specific_heat: 1,
               expansion: rayleigh * prandtl, reference_temperature: 0.5}
    flow: {}
    boundaries:
      xmin: {temperature: 1}
      xmax: {temperature: 0}
time: steady
output:
  lines: {midline: {from: [0, 0.5], to: [1, 0.5], points: 101}}
