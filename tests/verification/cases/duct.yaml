# A quarter of a duct of unit side, between two planes of symmetry.
format: 1
title: Square duct with cold walls
parameters: {reynolds: 20, peclet: 100}
mesh:
  type: blocks
  x: {points: [0, 25], cells: [100]}
  y: {points: [0, 0.5], cells: [16]}
  z: {points: [0, 0.5], cells: [16]}
  regions:
    fluid: {x: [0, 25]}
regions:
  fluid:
    material: {density: 1, viscosity: 1 / reynolds, conductivity: 1 / peclet, specific_heat: 1}
    flow: {}
    boundaries:
      xmin: {velocity: [1, 0, 0], temperature: 1}
      xmax: {pressure: 0}
      ymin: {slip: true}
      zmin: {slip: true}
      ymax: {temperature: 0}
      zmax: {temperature: 0}
time: steady
output:
  lines: {axis: {from: [0, 0, 0], to: [25, 0, 0], points: 26}}
