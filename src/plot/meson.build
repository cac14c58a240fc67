plot_sources = files('draw.cpp', 'draw_planar.cpp', 'mesh.cpp', 'outline.cpp', 'screen.cpp', 'unroll.cpp', 'write.cpp', 'write_flat.cpp')
plot = declare_dependency(link_with: static_library('segre-plot', plot_sources, dependencies: io), dependencies: io)
