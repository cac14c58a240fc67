proximity_sources = files(
  'approach.cpp',
  'circle_contacts.cpp',
  'curve_surface.cpp',
  'extremes.cpp',
  'stationary.cpp',
)
