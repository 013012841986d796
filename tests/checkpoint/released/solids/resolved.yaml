format: 1
title: Solids meshed apart, with radiation, Euler's scheme and a fixed reduced basis
mesh:
  - type: blocks
    x:
      points: [0, 0.1]
      cells: [4]
    y:
      points: [0, 0.1]
      cells: [6]
    regions:
      core: {}
  - type: blocks
    x:
      points: [0.1, 0.12]
      cells: [2]
    y:
      points: [0, 0.1]
      cells: [4]
    regions:
      skin: {}
regions:
  core:
    material:
      density: 7800
      conductivity: 30 + 0.02 * T
      specific_heat: 480
    initial:
      temperature: 500 + 1000 * y
    power: 500
    thermal:
      type: finite-volume
      convection: automatic
  skin:
    material:
      density: 2000
      conductivity: 2
      specific_heat: 900
    initial:
      temperature: 400
    boundaries:
      xmax:
        radiation:
          emissivity: 0.9
          ambient: 300
        slip: false
    thermal:
      type: finite-volume
      convection: automatic
coupler:
  type: reduced-optimization
  modes: 3
  tolerance: 1e-09
  max_iterations: 500
time:
  end: 100
  step: 10
  scheme: euler
linear_solver:
  type: automatic
solver:
  accelerate: true
