# Graetz's problem in water at Re = 1000, on tetrahedra with no layers at the wall.
parameters: {re: 1000, u: re*1e-3/998/0.006}
mesh: {type: gmsh, file: graetz.msh, scale: 0.001}
regions:
  water:
    material: {density: 998, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4182}
    flow: {}
    boundaries:
      inlet: {velocity: [2*u*(1 - (y^2 + z^2)/0.003^2), 0, 0], temperature: 293}
      wall: {temperature: 313}
      outlet: {pressure: 0}
time: steady
output: {probes: {in: [0, 0, 0], a: [0.02, 0, 0], b: [0.1, 0, 0]}}
