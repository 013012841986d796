# Air at 2 m/s past three fins, on tetrahedra.
parameters: {speed: 2}
mesh: {type: gmsh, file: fins.msh, scale: 0.001}
regions:
  air:
    material: {density: 1.17, viscosity: 1.85e-5}
    flow: {}
    boundaries:
      inlet: {velocity: [0, 0, speed]}
      outlet: {pressure: 0}
time: steady
