format: 1
title: Lagged pipe
mesh: {type: gmsh, file: pipe.msh}  # made from pipe.geo
regions:
  steel:
    material: {conductivity: 16}
    boundaries:
      bore: {temperature: 400}
  lagging:
    material: {conductivity: 0.5}
    boundaries:
      skin: {heat_transfer: {coefficient: 25, ambient: 300}}
interfaces:
  - {between: [steel, lagging], contact_resistance: 0.01}
time: steady
