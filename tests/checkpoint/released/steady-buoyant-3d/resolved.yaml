format: 1
title: Steady buoyant flow in 3D
mesh:
  type: blocks
  x:
    points: [0, 0.02, 0.024]
    cells: [4, 1]
  y:
    points: [0, 0.02]
    cells: [4]
  z:
    points: [0, 0.02]
    cells: [3]
  regions:
    air:
      x: [0, 0.02]
    wall:
      x: [0.02, 0.024]
gravity: [0, -9.81, 0]
regions:
  air:
    material:
      density: 1.17
      viscosity: 1.85e-5
      conductivity: 0.0263
      specific_heat: 1007
      expansion: 1 / 300
      reference_temperature: 300
    flow:
      type: simple
      convection: automatic
      algorithm: simplec
      tolerance: 1e-05
    initial:
      temperature: 301
    boundaries:
      xmin:
        temperature: 295
        slip: false
    thermal:
      type: finite-volume
      convection: automatic
  wall:
    material:
      conductivity: 0.2
    boundaries:
      xmax:
        temperature: 305
        slip: false
    thermal:
      type: finite-volume
      convection: automatic
coupler:
  type: optimization
  tolerance: 1e-09
  max_iterations: 500
time: steady
linear_solver:
  type: automatic
solver:
  accelerate: true
