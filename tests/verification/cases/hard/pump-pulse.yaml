# A pump runs for 1 s of 100, and fills half of a channel with water that is 50 K warmer.
mesh: {type: blocks, x: {points: [0, 0.02], cells: [40]}, y: {points: [0, 0.002], cells: [4]}, regions: {water: {}}}
regions:
  water:
    material: {density: 1000, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4180}
    flow: {}
    initial: {temperature: 300}
    boundaries:
      xmin: {velocity: ["t > 50.2 && t < 51.2 ? 0.01 : 0", 0], temperature: 350}
      xmax: {pressure: 0}
      ymin: {slip: true}
      ymax: {slip: true}
time: {end: 100, cfl: 0.5}
