# Build the coupler into build/, and then:
#   heatseam run case.yaml
#   heatseam sweep case.yaml --vary coupler.type=my-coupler,dirichlet-neumann,krylov-optimization
format: 1
title: A chip on a cooled board
plugins: [build/my_coupler.so]
parameters: {n: 20}  # Cells across the chip.
mesh:
  type: blocks
  x: {points: [0, 0.01, 0.02, 0.03], cells: [n, n, n]}
  y: {points: [0, 0.004, 0.006], cells: [n / 2, n / 4]}
  regions:
    board: {y: [0, 0.004]}
    chip: {x: [0.01, 0.02], y: [0.004, 0.006]}
regions:
  board:
    material: {conductivity: 20}
    boundaries:
      ymin: {heat_transfer: {coefficient: 500, ambient: 300}}
  chip:
    material: {conductivity: 150}
    power: 500  # W for each metre of depth.
coupler: {type: my-coupler}
time: steady
