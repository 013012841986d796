# Water at 0.1 mm/s in a 20 um channel, in steps far longer than its viscous time.
mesh: {type: blocks, x: {points: [0, 2e-4], cells: [40]}, y: {points: [0, 2e-5], cells: [16]}, regions: {water: {}}}
regions:
  water:
    material: {density: 1000, viscosity: 1e-3}
    flow: {}
    boundaries: {xmin: {velocity: [1e-4, 0]}, xmax: {pressure: 0}}
time: {end: 1, cfl: 0.8}
output: {probes: {a: [5e-5, 1e-5], b: [1.5e-4, 1e-5]}}
