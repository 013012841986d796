format: 1
title: ISO 10211 case 1, half a square column
parameters: {n: 32}
mesh:
  type: blocks
  x: {points: [0, 1], cells: [n]}
  y: {points: [0, 2], cells: [2 * n]}
  regions: {column: {}}
regions:
  column:
    material: {conductivity: 1}
    boundaries: {xmin: {temperature: 0}, ymin: {temperature: 0}, ymax: {temperature: 20}}
time: steady
