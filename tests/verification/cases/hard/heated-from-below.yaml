# A square of air that is heated from below at Ra = 1e5, far above the onset of convection.
mesh: {type: blocks, x: {points: [0, 1], cells: [24]}, y: {points: [0, 1], cells: [24]}, regions: {air: {}}}
gravity: [0, -1]
regions:
  air:
    material: {density: 1, viscosity: 0.71, conductivity: 1, specific_heat: 1, expansion: 0.71e5, reference_temperature: 0.5}
    flow: {}
    boundaries: {ymin: {temperature: 1}, ymax: {temperature: 0}}
time: steady
