format: 1
title: NAFEMS T2, a bar with a radiating end
mesh:
  type: blocks
  x: {points: [0, 0.1], cells: [10]}
  y: {points: [0, 0.01], cells: [1]}
  regions: {bar: {}}
regions:
  bar:
    material: {conductivity: 55.6}
    boundaries:
      xmin: {temperature: 1000}
      xmax: {radiation: {emissivity: 0.98, ambient: 300}}
time: steady
output: {probes: {target: [0.1, 0.005]}}
