planar_sources = files(
  'bezier_curve.cpp',
  'bezier_triangle.cpp',
  'conics.cpp',
  'curve.cpp',
  'exact_events.cpp',
  'near_events.cpp',
  'path.cpp',
  'path_contacts.cpp',
  'plain_crossings.cpp',
  'regions.cpp',
)
