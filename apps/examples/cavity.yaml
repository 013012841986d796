# Fluid at rest in a square, set in motion by its lid. No heat flows.
format: 1
title: Lid-driven cavity, from rest
parameters: {reynolds: 1000, n: 120}  # n cells a side
mesh:
  type: blocks
  x: {points: [0, 1], cells: [n]}
  y: {points: [0, 1], cells: [n]}
  regions:
    fluid: {x: [0, 1]}
regions:
  fluid:
    material: {density: 1, viscosity: 1 / reynolds}
    flow: {type: semi-implicit}
    boundaries:
      ymax: {velocity: [1, 0]}
time: {end: 5, step: 0.5 / n}
output:
  probes: {centre: [0.5, 0.5]}
  lines:  # Ghia, Ghia and Shin (1982) tabulate velocities at some of these points.
    vertical: {from: [0.5, 0], to: [0.5, 1], points: 129}
    horizontal: {from: [0, 0.5], to: [1, 0.5], points: 129}
