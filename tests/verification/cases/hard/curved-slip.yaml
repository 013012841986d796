# A cylinder turns at 1 rad/s inside a frictionless one, so the fluid turns rigidly.
mesh: {type: gmsh, file: curved-slip.msh}
regions:
  f:
    material: {density: 1, viscosity: 0.1}
    flow: {}
    boundaries: {inner: {velocity: [-y, x]}, outer: {slip: true}}
time: steady
output: {probes: {a: [0.75, 0], b: [0.98, 0]}}
