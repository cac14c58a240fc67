exact_sources = files(
  'decimal.cpp',
  'equation.cpp',
  'intersect.cpp',
  'number.cpp',
  'substitute.cpp',
  'surfaces.cpp',
)
