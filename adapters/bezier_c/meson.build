bezier_headers = include_directories('include')
libsegre_bezier = library('segre-bezier', 'triangles.cpp', include_directories: bezier_headers, dependencies: segre_dep, kwargs: library_settings)
# In a folder of their own, so that they do not replace libbezier's.
install_subdir('include/bezier', install_dir: get_option('includedir') / 'segre-bezier')
pkgconfig.generate(
  libsegre_bezier,
  description: 'Planar Bézier triangles for C, with the calls of libbezier',
  subdirs: 'segre-bezier',
)
segre_bezier_dep = declare_dependency(link_with: libsegre_bezier, include_directories: bezier_headers)
meson.override_dependency('segre-bezier', segre_bezier_dep)
