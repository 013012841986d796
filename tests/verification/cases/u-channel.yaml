# A 4 mm U channel of water at Re = 2000, in a plate with 100 W. The plate's heat capacity is far
# below any metal's, so that a run in time settles within a few passages of the water.
mesh:
  type: blocks
  x: {points: [0, 0.024, 0.028, 0.03], cells: [24, 12, 1]}
  y: {points: [0, 0.002, 0.006, 0.014, 0.018, 0.02], cells: [1, 12, 12, 12, 1]}
  z: {points: [0, 0.002, 0.006, 0.008], cells: [1, 12, 1]}
  regions:
    plate: {}
    water:
      - {x: [0, 0.028], y: [0.002, 0.006], z: [0.002, 0.006]}
      - {x: [0.024, 0.028], y: [0.002, 0.018], z: [0.002, 0.006]}
      - {x: [0, 0.028], y: [0.014, 0.018], z: [0.002, 0.006]}
  boundaries:
    inlet: {x: 0, y: [0.002, 0.006], z: [0.002, 0.006]}
    outlet: {x: 0, y: [0.014, 0.018], z: [0.002, 0.006]}
regions:
  plate:
    material: {conductivity: 170, density: 100, specific_heat: 500}
    power: 100
  water:
    material: {density: 998, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4182}
    flow: {}
    boundaries:
      inlet: {velocity: [0.5, 0, 0], temperature: 293}
      outlet: {pressure: 0}
time: steady
