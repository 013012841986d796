# A quarter, between the planes of symmetry x = 0.5 and z = 0.5.
format: 1
title: ISO 10211 case 4, an iron bar through insulation
parameters: {n: 4}
mesh:
  type: blocks
  x: {points: [0, 0.45, 0.5], cells: [6 * n, 2 * n], grading: [1 / 30, 3]}
  y: {points: [0, 0.1, 0.2, 0.6], cells: [3 * n, 3 * n, 4 * n], grading: [10, 1 / 10, 10]}
  z: {points: [0, 0.475, 0.5], cells: [6 * n, 2 * n], grading: [1 / 30, 2]}
  regions:
    insulation: {y: [0, 0.2]}
    bar: {x: [0.45, 0.5], z: [0.475, 0.5]}
  boundaries:
    outside: {y: 0}
    inside: {y: [0.2, 0.6]}
    symmetry: [{x: 0.5}, {z: 0.5}]
regions:
  insulation:
    material: {conductivity: 0.1}
    boundaries: &faces
      outside: {heat_transfer: {coefficient: 1 / 0.1, ambient: 0}}
      inside: {heat_transfer: {coefficient: 1 / 0.1, ambient: 1}}
  bar: {material: {conductivity: 50}, boundaries: *faces}
time: steady
