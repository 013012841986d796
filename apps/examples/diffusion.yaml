# Two solids whose conductivity k depends on temperature, with a source that makes
# T = 20 + x^2 - x y - 3 y^2 the exact solution. The cases are those of Fang, Liu and Zhang:
#   1: k = 2 T^3 - 0.1 T^2 + T      2: k = 0.1 T^2 + T      3: k = 1
# They print case 2 as -0.1 T^2 + T, which is negative above T = 10 and so has no solution.
format: 1
title: Nonlinear conduction across an interface
parameters: {case: 2, n: 80, guess: 15}  # n cells a unit length; the iteration starts at T = guess
mesh:
  type: blocks
  x: {points: [0, 1], cells: [n]}
  y: {points: [0, 1, 2], cells: [n, n]}
  regions:
    lower: {y: [0, 1]}
    upper: {y: [1, 2]}
regions:
  lower:
    material:
      conductivity: &k "case == 1 ? 2*T^3 - 0.1*T^2 + T : (case == 2 ? 0.1*T^2 + T : 1)"
    # -div(k grad T) = 4 k - (dk/dT) |grad T|^2
    heat_source: &source >-
      case == 1
      ? 8*(20+x^2-x*y-3*y^2)^3 - 0.4*(20+x^2-x*y-3*y^2)^2 + 4*(20+x^2-x*y-3*y^2)
      - (6*(20+x^2-x*y-3*y^2)^2 - 0.2*(20+x^2-x*y-3*y^2) + 1) * ((2*x-y)^2 + (x+6*y)^2)
      : (case == 2
      ? 0.4*(20+x^2-x*y-3*y^2)^2 + 4*(20+x^2-x*y-3*y^2)
      - (0.2*(20+x^2-x*y-3*y^2) + 1) * ((2*x-y)^2 + (x+6*y)^2)
      : 4)
    initial: {temperature: guess}
    exact: &exact {temperature: 20 + x^2 - x*y - 3*y^2}
    boundaries: {xmin: *exact, xmax: *exact, ymin: *exact}
  upper:
    material: {conductivity: *k}
    heat_source: *source
    initial: {temperature: guess}
    exact: *exact
    boundaries: {xmin: *exact, xmax: *exact, ymax: *exact}
time: steady
output:
  lines: {interface: {from: [0, 1], to: [1, 1], points: 41}}
