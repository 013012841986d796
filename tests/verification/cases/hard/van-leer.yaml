# Water at 300 K passes a wall at 350 K, on triangles.
mesh: {type: gmsh, file: van-leer.msh}
regions:
  water:
    material: {density: 1000, viscosity: 1e-3, conductivity: 0.6, specific_heat: 4180}
    flow: {}
    thermal: {convection: van-leer}
    boundaries: {in: {velocity: [0.2, 0], temperature: 300}, out: {pressure: 0}, hot: {temperature: 350}}
time: steady
