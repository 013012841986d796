# A chip warms for 10 minutes in a steady stream.
mesh:
  type: blocks
  x: {points: [0, 0.03, 0.05, 0.1], cells: [12, 12, 16], grading: [1/2, 1, 3]}
  y: {points: [0, 0.002, 0.015], cells: [4, 12], grading: [1, 4]}
  regions:
    air: {}
    chip: {x: [0.03, 0.05], y: [0, 0.002]}
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007}
    flow: {}
    initial: {temperature: 300}
    boundaries:
      xmin: {velocity: [1, 0], temperature: 300}
      xmax: {pressure: 0}
  chip: {material: {conductivity: 20, density: 2000, specific_heat: 900}, power: 30, initial: {temperature: 300}}
time: {end: 600, step: 10}
