format: 1
title: A prescribed flow on triangles
mesh: {type: gmsh, file: mesh.msh}
regions:
  belt:
    material: {density: 1, conductivity: 0.5, specific_heat: 1}
    flow: {type: prescribed, velocity: [1 + t, 0]}
    initial: {temperature: 0}
    boundaries: {in: {temperature: 0}}
  roof:
    material: {density: 1, conductivity: 2, specific_heat: 1}
    initial: {temperature: 1}
    boundaries: {top: {temperature: 1}}
time: {end: 0.5, step: 0.05}
