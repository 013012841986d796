format: 1
title: ISO 10211 case 3, a corner of two rooms with a balcony
parameters: {n: 4}
mesh:
  type: blocks
  x: {points: [-0.1, 0, 0.05, 0.2, 1.2], cells: [n, n, 2 * n, 4 * n], grading: [1, 1, 1, 10]}
  y: {points: [-0.7, -0.1, 0, 0.05, 0.2, 1.2], cells: [2 * n, n, n, 2 * n, 4 * n],
      grading: [1 / 10, 1, 1, 1, 10]}
  z: {points: [0, 1, 1.15, 1.2, 2.15], cells: [4 * n, 3 * n, n, 4 * n], grading: [1 / 20, 1, 1, 20]}
  regions:
    outer: [{y: [-0.1, 0]}, {x: [-0.1, 0], y: [-0.1, 1.2]}]
    insulation: [{x: [0, 1.2], y: [0, 0.05]}, {x: [0, 0.05], y: [0, 1.2]}]
    inner: [{x: [0.05, 1.2], y: [0.05, 0.2]}, {x: [0.05, 0.2], y: [0.05, 1.2]}]
    slab: {x: [0.05, 1.2], z: [1, 1.15]}
    floor: {x: [0.2, 1.2], y: [0.2, 1.2], z: [1.15, 1.2]}
  boundaries:
    alpha: {x: [0.2, 1.2], y: [0.2, 1.2], z: [0, 1]}
    beta: {x: [0.2, 1.2], y: [0.2, 1.2], z: [1.2, 2.15]}
    gamma: [{x: -0.1}, {y: [-0.7, -0.1]}]
    cut: {x: 1.2}
regions:
  outer:
    material: {conductivity: 1}
    boundaries: {gamma: &gamma {heat_transfer: {coefficient: 1 / 0.05, ambient: 0}}}
  insulation: {material: {conductivity: 0.04}}
  inner:
    material: {conductivity: 0.7}
    boundaries:
      alpha: &alpha {heat_transfer: {coefficient: 1 / 0.2, ambient: 20}}
      beta: &beta {heat_transfer: {coefficient: 1 / 0.2, ambient: 15}}
  slab: {material: {conductivity: 2.5}, boundaries: {alpha: *alpha, gamma: *gamma}}
  floor: {material: {conductivity: 1}, boundaries: {beta: *beta}}
time: steady
