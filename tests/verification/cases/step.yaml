# Gartling's backward-facing step at Re = 800. The lines run along the first cells at each wall.
format: 1
title: Backward-facing step
parameters: {n: 80, h: 1 / n}
mesh:
  type: blocks
  x: {points: [0, 12, 30], cells: [3 * n, n], grading: [1, 12]}
  y: {points: [-0.5, 0.5], cells: [n]}
  regions: {fluid: {}}
  boundaries: {inlet: {x: 0, y: [0, 0.5]}}
regions:
  fluid:
    material: {density: 1, viscosity: 1 / 800}
    flow: {}
    boundaries:
      inlet: {velocity: [24 * y * (0.5 - y), 0]}
      xmax: {pressure: 0}
time: steady
output:
  lines:
    floor: {from: [2 * h, h / 2 - 0.5], to: [12 - 2 * h, h / 2 - 0.5], points: 3 * n}
    roof: {from: [2 * h, 0.5 - h / 2], to: [12 - 2 * h, 0.5 - h / 2], points: 3 * n}
