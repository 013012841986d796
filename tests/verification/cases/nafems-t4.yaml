format: 1
title: NAFEMS T4, a plate with convection
mesh:
  type: blocks
  x: {points: [0, 0.6], cells: [60]}
  y: {points: [0, 1], cells: [100]}
  regions: {plate: {}}
regions:
  plate:
    material: {conductivity: 52}
    boundaries:
      ymin: {temperature: 100}
      xmax: &cooled {heat_transfer: {coefficient: 750, ambient: 0}}
      ymax: *cooled
time: steady
output: {probes: {target: [0.6, 0.2]}}
