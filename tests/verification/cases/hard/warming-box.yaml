# An aluminium part warms in a 5 cm box of air, in steps that suit the part.
parameters: {P: 8, s: 0.01}
mesh:
  type: blocks
  x: &a {points: [-2.5 * s, -s / 2, s / 2, 2.5 * s], cells: [8, 4, 8]}
  y: *a
  regions: {air: {}, part: {x: [-s / 2, s / 2], y: [-s / 2, s / 2]}}
gravity: [0, -9.81]
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007, expansion: 1 / 300, reference_temperature: 300}
    flow: {}
    initial: {temperature: 300}
    boundaries: {xmin: {temperature: 300}, xmax: {temperature: 300}}
  part: {material: {conductivity: 200, density: 2700, specific_heat: 900}, power: P, initial: {temperature: 300}}
time: {end: 1200, step: 5}
