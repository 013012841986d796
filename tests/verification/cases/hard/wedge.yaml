# A rod that is heated on its skin, as a wedge of 1 degree.
mesh: {type: gmsh, file: wedge.msh}
regions:
  f:
    material: {density: 1000, conductivity: 6, specific_heat: 4180}
    initial: {temperature: 300}
    boundaries: {wall: {heat_flux: 6000}}
time: {end: 0.4, step: 0.002}
