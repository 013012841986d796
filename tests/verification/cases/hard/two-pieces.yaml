# A heated chimney, and in the same region a duct that does not touch it.
parameters: {p: 1}
mesh:
  type: blocks
  x: {points: [0, 0.02, 0.03, 0.05], cells: [16, 2, 4]}
  y: {points: [0, 0.1], cells: [40]}
  regions: {air: [{x: [0, 0.02]}, {x: [0.03, 0.05]}]}
  boundaries: {hot: [{x: 0}, {x: 0.02}], a: {x: [0, 0.02], y: 0}, b: {x: [0, 0.02], y: 0.1}, c: {x: [0.03, 0.05], y: 0}, d: {x: [0.03, 0.05], y: 0.1}}
gravity: [0, -9.81]
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007, expansion: 1 / 300, reference_temperature: 300}
    flow: {}
    boundaries:
      a: {pressure: 0, temperature: 300}
      b: {pressure: 0, temperature: 300}
      hot: {temperature: 320}
      c: {velocity: [0, 0.1], temperature: 300}
      d: {pressure: p}
time: steady
