# A backward-facing step whose outlet cuts the eddy, and has no temperature.
parameters: {L: 1.5}
mesh:
  type: blocks
  x: {points: [0, L], cells: [20 * L]}
  y: {points: [0, 1], cells: [20]}
  regions: {f: {}}
  boundaries: {inlet: {x: 0, y: [0.5, 1]}}
regions:
  f:
    material: {density: 1, viscosity: 0.00125, conductivity: 0.00125 / 7, specific_heat: 1}
    flow: {}
    boundaries:
      inlet: {velocity: [24 * (y - 0.5) * (1 - y), 0], temperature: 0}
      xmax: {pressure: 0}
      ymin: {heat_flux: 0.01}
time: steady
output: {probes: {floor: [1, 0]}}
