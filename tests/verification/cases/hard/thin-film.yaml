# A heater of 1 um copper on 3 mm glass, cooled on both faces.
mesh: {type: blocks, x: {points: [0, 0.1], cells: [20]}, y: {points: [-0.003, 0, 1e-6], cells: [6, 4]}, regions: {glass: {}, metal: {y: [0, 1e-6]}}}
regions:
  glass: {material: {conductivity: 1}, boundaries: {ymin: &air {heat_transfer: {coefficient: 10, ambient: 300}}}}
  metal: {material: {conductivity: 400}, power: 20, boundaries: {ymax: *air}}
time: steady
