# A 2 by 1 m room with a radiator, at Ra = 2e9.
mesh:
  type: blocks
  x: {points: [0, 0.1, 0.2, 2], cells: [5, 5, 40], grading: [1, 1, 3]}
  y: {points: [0, 0.2, 0.5, 1], cells: [8, 15, 17]}
  regions: {air: [{x: [0, 0.1]}, {x: [0.2, 2]}, {y: [0, 0.2]}, {y: [0.5, 1]}]}
  boundaries: {walls: {}, radiator: {x: [0.1, 0.2], y: [0.2, 0.5]}}
gravity: [0, -9.81]
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007, expansion: 1/300, reference_temperature: 300}
    flow: {}
    boundaries:
      radiator: {temperature: 310}
      walls: {heat_transfer: {coefficient: 0.145, ambient: 280}}
time: steady
