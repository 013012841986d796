# A quarter of a 4 mm water duct at Re = 500, with 8 cells across.
parameters: {speed: 0.125, n: 8, g: 1, m: 40}
mesh:
  type: blocks
  x: {points: [0, 0.05], cells: [m]}
  y: {points: [0, 0.002, 0.004], cells: [n/2, 3], grading: [1/g, 1]}
  z: {points: [0, 0.002, 0.004], cells: [n/2, 3], grading: [1/g, 1]}
  regions: {plate: {}, water: {y: [0, 0.002], z: [0, 0.002]}}
regions:
  plate: {material: {conductivity: 170}, power: 10}
  water:
    material: {density: 998, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4182}
    flow: {}
    boundaries:
      xmin: {velocity: [speed, 0, 0], temperature: 293}
      xmax: {pressure: 0}
      ymin: {slip: true}
      zmin: {slip: true}
time: steady
