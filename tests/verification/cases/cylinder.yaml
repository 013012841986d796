format: 1
title: Schaefer and Turek's benchmark 2D-1
mesh: {type: gmsh, file: cylinder.msh}  # made from cylinder.geo
regions:
  fluid:
    material: {density: 1, viscosity: 1e-3}
    flow: {}
    boundaries:
      inlet: {velocity: [1.2 * y * (0.41 - y) / 0.41^2, 0]}
      outlet: {pressure: 0}
time: steady
output:
  probes: {front: [0.15, 0.2], back: [0.25, 0.2]}
