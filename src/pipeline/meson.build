pipeline_sources = files(
  'certify.cpp',
  'finish.cpp',
  'freeform.cpp',
  'pieces.cpp',
)
