# Air in a 4 mm channel with two chips, at Re = 475 on the gap, on triangles.
parameters: {speed: 2}
mesh: {type: gmsh, file: chips.msh, scale: 0.001}
regions:
  air:
    material: {density: 1.1, viscosity: 1.85e-5}
    flow: {}
    boundaries:
      inlet: {velocity: [speed, 0]}
      outlet: {pressure: 0}
time: steady
