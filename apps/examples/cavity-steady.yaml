# The steady flow in a square with a sliding lid. No heat flows.
format: 1
title: Lid-driven cavity, steady
parameters: {reynolds: 1000, n: 128}  # n cells a side
mesh:
  type: blocks
  x: {points: [0, 1], cells: [n]}
  y: {points: [0, 1], cells: [n]}
  regions:
    fluid: {x: [0, 1]}
regions:
  fluid:
    material: {density: 1, viscosity: 1 / reynolds}
    flow: {type: simple}
    boundaries:
      ymax: {velocity: [1, 0]}
time: steady
output:
  probes: {centre: [0.5, 0.5]}
  lines:  # Ghia, Ghia and Shin (1982) tabulate velocities at some of these points.
    vertical: {from: [0.5, 0], to: [0.5, 1], points: 129}
    horizontal: {from: [0, 0.5], to: [1, 0.5], points: 129}
