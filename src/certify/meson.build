certify_sources = files(
  'area.cpp',
  'bezier_cell.cpp',
  'certifier.cpp',
  'curve_cells.cpp',
  'equation.cpp',
  'quartic_cell.cpp',
  'zone.cpp',
)
