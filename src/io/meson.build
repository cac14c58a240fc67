io_library = static_library(
  'segre-io',
  files(
    'answer_json.cpp', 'answer_text.cpp', 'exact_text.cpp', 'fields.cpp', 'files.cpp', 'job.cpp', 'job_stream.cpp',
    'planar_answer.cpp', 'printable.cpp', 'read_curve.cpp', 'read_planar.cpp', 'read_surface.cpp', 'scene_answer.cpp',
    'terminal.cpp', 'write_job.cpp',
  ),
  dependencies: [internals, dependency('nlohmann_json', version: '>=3.11', include_type: 'system')],
)
io = declare_dependency(link_with: io_library, dependencies: internals)
