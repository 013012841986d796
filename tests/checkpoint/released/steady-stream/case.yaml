format: 1
title: Steady flow and heat, with the default solvers and coupler
mesh:
  type: blocks
  x: {points: [0, 0.02], cells: [8]}
  y: {points: [-0.001, 0, 0.002], cells: [2, 5]}
  regions: {plate: {y: [-0.001, 0]}, water: {y: [0, 0.002]}}
regions:
  plate: {material: {conductivity: 16}, boundaries: {ymin: {heat_flux: 2e4}}}
  water:
    material: {density: 998, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4182}
    flow: {}
    boundaries:
      xmin: {velocity: [0.01, 0], temperature: 293}
      xmax: {pressure: 1e5}
time: steady
