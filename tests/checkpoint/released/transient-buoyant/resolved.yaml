format: 1
title: Buoyant flow in chosen steps, with a reduced basis that grows
mesh:
  type: blocks
  x:
    points: [0, 0.02, 0.024]
    cells: [6, 2]
  y:
    points: [0, 0.02]
    cells: [8]
  regions:
    air:
      x: [0, 0.02]
    wall:
      x: [0.02, 0.024]
gravity: [0, -9.81]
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
      type: semi-implicit
      convection: automatic
    initial:
      temperature: 300
    boundaries:
      xmin:
        temperature: 295
        slip: false
    thermal:
      type: finite-volume
      convection: automatic
  wall:
    material:
      density: 30
      conductivity: 0.2
      specific_heat: 1000
    initial:
      temperature: 305
    thermal:
      type: finite-volume
      convection: automatic
coupler:
  type: reduced-optimization
  tolerance: 1e-09
  max_iterations: 500
time:
  end: 1
  cfl: 0.5
  scheme: bdf2
linear_solver:
  type: automatic
solver:
  accelerate: true
