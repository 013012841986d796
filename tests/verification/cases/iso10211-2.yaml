format: 1
title: ISO 10211 case 2, a roof with an aluminium bridge
parameters: {n: 2}
mesh:
  type: blocks
  x: {points: [0, 0.0015, 0.015, 0.5], cells: [n, 4 * n, 12 * n], grading: [1, 1, 40]}
  y: {points: [0, 0.0015, 0.035, 0.0365, 0.0415, 0.0475], cells: [n, 6 * n, n, 2 * n, 2 * n]}
  regions:
    insulation: {}
    concrete: {y: [0.0415, 0.0475]}
    wood: {x: [0, 0.015], y: [0.0365, 0.0415]}
    aluminium:
      - {y: [0, 0.0015]}
      - {x: [0, 0.0015], y: [0, 0.0365]}
      - {x: [0, 0.015], y: [0.035, 0.0365]}
  boundaries: {outside: {y: 0.0475}, inside: {y: 0}}
regions:
  insulation: {material: {conductivity: 0.029}}
  wood: {material: {conductivity: 0.12}}
  concrete:
    material: {conductivity: 1.15}
    boundaries: {outside: {heat_transfer: {coefficient: 1 / 0.06, ambient: 0}}}
  aluminium:
    material: {conductivity: 230}
    boundaries: {inside: {heat_transfer: {coefficient: 1 / 0.11, ambient: 20}}}
time: steady
