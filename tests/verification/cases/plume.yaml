# A heated part low in a closed 20 cm box of air, whose plume sways. The part's heat capacity is far
# below any metal's, so that a run in time settles within some tens of turns of the air.
mesh:
  type: blocks
  x: {points: [0, 0.07, 0.1, 0.2], cells: [20, 12, 28]}
  y: {points: [0, 0.03, 0.05, 0.2], cells: [12, 8, 40]}
  regions: {air: {}, part: {x: [0.07, 0.1], y: [0.03, 0.05]}}
  boundaries: {walls: {}}
gravity: [0, -9.81]
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007, expansion: 1 / 300, reference_temperature: 300}
    flow: {}
    boundaries:
      walls: {temperature: 300}
  part:
    material: {conductivity: 20, density: 20, specific_heat: 500}
    power: 20
time: steady
