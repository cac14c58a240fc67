certify_sources = files(
  'area.cpp',
  'bezier_cell.cpp',
  'certifier.cpp',
  'curve_cells.cpp',
  'equation.cpp',
  'gap.cpp',
  'quartic_cell.cpp',
  'zone.cpp',
)
