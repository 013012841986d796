format: 1
title: Buoyant flow in chosen steps, with a reduced basis that grows
mesh:
  type: blocks
  x: {points: [0, 0.02, 0.024], cells: [6, 2]}
  y: {points: [0, 0.02], cells: [8]}
  regions: {air: {x: [0, 0.02]}, wall: {x: [0.02, 0.024]}}
gravity: [0, -9.81]
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007,
               expansion: 1 / 300, reference_temperature: 300}
    flow: {}
    initial: {temperature: 300}
    boundaries: {xmin: {temperature: 295}}
  wall:
    material: {density: 30, conductivity: 0.2, specific_heat: 1000}
    initial: {temperature: 305}
coupler: {type: reduced-optimization}
time: {end: 1, cfl: 0.5}
