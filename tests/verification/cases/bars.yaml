# Two heated 4 mm bars, staggered in a stream of air at Re = 380, which shed vortices. Their heat
# capacity is far below any metal's, so that a run in time settles within some tens of periods.
mesh:
  type: blocks
  x: {points: [0, 0.012, 0.016, 0.028, 0.032, 0.07], cells: [12, 10, 24, 10, 40], grading: [1 / 3, 1, 1, 1, 3]}
  y: {points: [0, 0.008, 0.011, 0.012, 0.015, 0.024], cells: [14, 8, 3, 8, 16]}
  regions:
    air: {}
    bars: [{x: [0.012, 0.016], y: [0.008, 0.012]}, {x: [0.028, 0.032], y: [0.011, 0.015]}]
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5, conductivity: 0.0263, specific_heat: 1007}
    flow: {}
    boundaries:
      xmin: {velocity: [1.5, 0], temperature: 300}
      xmax: {pressure: 0}
  bars:
    material: {conductivity: 20, density: 5, specific_heat: 500}
    power: 60
time: steady
