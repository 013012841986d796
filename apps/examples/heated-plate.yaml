# Flow at Re = 500 along a plate that is heated from below (Vynnycky, Kimura, Kanev and Pop, 1998).
format: 1
title: Flow over a heated plate
# ratio is the plate's conductivity over the fluid's; n cells along the plate, a multiple of 30.
parameters: {ratio: 5, prandtl: 0.01, n: 120}
mesh:
  type: blocks
  x: {points: [0, 0.5, 1.5, 3.5], cells: [n / 3, n, n / 3], grading: [1 / 14, 8, 5]}
  y: {points: [-0.25, 0, 0.75], cells: [3 * n / 10, 2 * n / 3], grading: [1 / 3, 100]}
  regions:
    air: {y: [0, 0.75]}
    plate: {x: [0.5, 1.5], y: [-0.25, 0]}
  boundaries:
    upstream: {x: [0, 0.5], y: 0}
regions:
  air:
    material: {density: 1, viscosity: 2e-4, conductivity: 100 / ratio,
               specific_heat: prandtl * 100 / ratio / 2e-4}
    flow: {type: simple}
    initial: {temperature: 300, velocity: [0.1, 0]}
    boundaries:
      xmin: {velocity: [0.1, 0], temperature: 300}
      xmax: {pressure: 0}
      ymax: {slip: true}
      upstream: {slip: true}
  plate:
    material: {density: 1, conductivity: 100, specific_heat: 100}
    initial: {temperature: 310}
    boundaries:
      ymin: {temperature: 310}
time: steady
output:
  lines: {interface: {from: [0.5, 0], to: [1.5, 0], points: 101}}
