# Still water that is warmed through its lid, and so only conducts.
mesh: {type: blocks, x: {points: [0, 0.1], cells: [20]}, y: {points: [0, 0.1], cells: [20]}, regions: {water: {}}}
gravity: [0, -9.81]
regions:
  water:
    material: {density: 998, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4182, expansion: 2e-4, reference_temperature: 293}
    flow: {}
    initial: {temperature: 293}
    boundaries: {ymax: {temperature: 303}}
time: {end: 3600, cfl: 0.8}
