plot_sources = files('draw.cpp', 'draw_planar.cpp', 'mesh.cpp', 'outline.cpp', 'unroll.cpp', 'write.cpp', 'write_flat.cpp')
