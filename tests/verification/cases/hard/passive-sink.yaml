# Half of a six-fin heat sink in open air.
parameters: {power: 10, n: 2}
mesh:
  type: blocks
  x: {points: [-0.004, 0, 0.025, 0.07], cells: [n, 5*n, 3*n], grading: [1, 1, 5]}
  y: {points: [-0.05, 0, 0.075, 0.2], cells: [4*n, 8*n, 5*n], grading: [1/4, 2, 4]}
  z: {points: [0, 0.004, 0.006, 0.014, 0.016, 0.024, 0.026, 0.06], cells: [2*n, n, 4*n, n, 4*n, n, 4*n], grading: [1,1,1,1,1,1,8]}
  regions:
    air: {x: [0, 0.07]}
    sink:
      - {x: [-0.004, 0], y: [0, 0.075], z: [0, 0.026]}
      - {x: [0, 0.025], y: [0, 0.075], z: [0.004, 0.006]}
      - {x: [0, 0.025], y: [0, 0.075], z: [0.014, 0.016]}
      - {x: [0, 0.025], y: [0, 0.075], z: [0.024, 0.026]}
gravity: [0, -9.81, 0]
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007, expansion: 1/300, reference_temperature: 300}
    flow: {}
    boundaries:
      ymin: &o {pressure: 0, temperature: 300}
      ymax: *o
      xmax: *o
      zmax: *o
      zmin: {slip: true}
  sink: {material: {conductivity: 200}, power: power/2}
time: steady
