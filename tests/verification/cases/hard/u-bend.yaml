# A cold plate with a 6 mm U bend at Re = 1000, on tetrahedra.
parameters: {re: 1000, power: 100}
mesh: {type: gmsh, file: u-bend.msh, scale: 0.001}
regions:
  water:
    material: {density: 998, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4182}
    flow: {}
    boundaries:
      inlet: {velocity: [re*1e-3/998/0.006, 0, 0], temperature: 293}
      outlet: {pressure: 0}
  plate: {material: {conductivity: 170}, boundaries: {device: {heat_flux: power/0.005}}}
time: steady
output: {probes: {in: [0, -0.012, 0]}}
