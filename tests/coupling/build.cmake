foreach(type optimization reduced-optimization krylov-optimization dirichlet-neumann)
  heatseam_add_conformance_test(${type})
endforeach()
heatseam_add_conformance_test(dirichlet-neumann NAME aitken_conforms SETTINGS acceleration=aitken)
