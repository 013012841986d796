format: 1
title: A stream in long steps, with two earlier levels and a peak that has passed
mesh:
  type: blocks
  x:
    points: [0, 0.02]
    cells: [8]
  y:
    points: [-0.001, 0, 0.002]
    cells: [2, 5]
  regions:
    plate:
      y: [-0.001, 0]
    water:
      y: [0, 0.002]
regions:
  plate:
    material:
      density: 7900
      conductivity: 16
      specific_heat: 500
    initial:
      temperature: 293
    power: 400 * exp(-t)
    thermal:
      type: finite-volume
      convection: automatic
  water:
    material:
      density: 998
      viscosity: 1e-3
      conductivity: 0.6
      specific_heat: 4182
    flow:
      type: simple
      convection: automatic
      algorithm: simplec
      tolerance: 1e-05
    initial:
      temperature: 293
    boundaries:
      xmin:
        velocity: [0.01 + 0.001 * t, 0]
        temperature: 293
        slip: false
      xmax:
        pressure: 0
        slip: false
    thermal:
      type: finite-volume
      convection: automatic
interfaces:
  - between: [plate, water]
    contact_resistance: 1e-4
coupler:
  type: dirichlet-neumann
  acceleration: iqn-ils
  tolerance: 1e-09
  max_iterations: 500
time:
  end: 5
  step: 0.25
  scheme: bdf2
linear_solver:
  type: automatic
solver:
  accelerate: true
