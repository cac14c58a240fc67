support_sources = files(
  'names.cpp',
  'stop.cpp',
)
