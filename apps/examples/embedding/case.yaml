# cmake -B build && cmake --build build && build/time_to_reach case.yaml tip 350
format: 1
title: A steel bar with one end in boiling water
mesh:
  type: blocks
  x: {points: [0, 0.1], cells: [50]}
  y: {points: [0, 0.01], cells: [2]}
  regions: {bar: {}}
regions:
  bar:
    material: {density: 7800, conductivity: 45, specific_heat: 480}
    initial: {temperature: 293}
    boundaries:
      xmin: {temperature: 373}
time: {end: 1000, step: 2}
output:
  probes: {tip: [0.1, 0.005]}
