plot_sources = files('draw.cpp', 'draw_planar.cpp', 'mesh.cpp', 'outline.cpp', 'write.cpp')
