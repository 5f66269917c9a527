falsecolour_deps = [headers['falsecolour'], pixels_dep]
paint_kernel_lib = static_library('paint-kernel', 'paint_kernel.cpp',
  dependencies: falsecolour_deps,
  kwargs: highway_library,
)
falsecolour_lib = static_library('falsecolour', 'colour_bands.cpp',
  dependencies: falsecolour_deps,
  kwargs: private_library,
)
falsecolour_dep = declare_dependency(
  link_with: [falsecolour_lib, paint_kernel_lib],
  dependencies: falsecolour_deps,
)
