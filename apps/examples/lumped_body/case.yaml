# cmake -B build && cmake --build build && heatseam run case.yaml
format: 1
title: A copper block, as one temperature, warming up on a cooled pad
plugins: [build/lumped_body.so]
mesh:
  type: blocks
  x: {points: [0, 0.02], cells: [10]}
  y: {points: [0, 0.002, 0.012], cells: [8, 2]}
  regions:
    pad: {y: [0, 0.002]}
    block: {y: [0.002, 0.012]}
regions:
  pad:
    material: {density: 2000, conductivity: 2, specific_heat: 800}
    initial: {temperature: 300}
    boundaries:
      ymin: {temperature: 300}
  block:
    material: {density: 8900, conductivity: 400, specific_heat: 385}
    thermal: {type: lumped-body, film_coefficient: 5000}
    power: 1000  # W for each metre of depth.
    initial: {temperature: 300}
time: {end: 60, step: 0.5}
