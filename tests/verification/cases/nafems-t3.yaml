format: 1
title: NAFEMS T3, a bar with an oscillating end
mesh:
  type: blocks
  x: {points: [0, 0.1], cells: [100]}
  y: {points: [0, 0.001], cells: [1]}
  regions: {bar: {}}
regions:
  bar:
    material: {conductivity: 35, density: 7200, specific_heat: 440.5}
    initial: {temperature: 0}
    boundaries:
      xmin: {temperature: 0}
      xmax: {temperature: 100 * sin(pi * t / 40)}
time: {end: 32, step: 0.25}
output: {probes: {target: [0.08, 0.0005]}}
