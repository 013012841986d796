# A block that is made isothermal by a huge conductivity.
mesh: {type: blocks, x: {points: [0, 0.01], cells: [40]}, y: {points: [0, 0.01], cells: [40]}, regions: {s: {}}}
regions:
  s: {material: {conductivity: 1e13}, power: 1, boundaries: {xmax: {heat_transfer: {coefficient: 10, ambient: 300}}}}
time: steady
