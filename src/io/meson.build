# A unit of its own, since the system's headers define macros with common names.
system_library = static_library('segre-system', windows ? 'system/windows.cpp' : 'system/posix.cpp',
                                include_directories: private_headers, pic: true)
io_library = static_library(
  'segre-io',
  files(
    'file_format.cpp',
    'files.cpp',
    'read/curve.cpp',
    'read/fields.cpp',
    'read/job.cpp',
    'read/job_stream.cpp',
    'read/planar.cpp',
    'read/surface.cpp',
    'terminal.cpp',
    'write/answer_json.cpp',
    'write/answer_text.cpp',
    'write/exact_text.cpp',
    'write/planar_answer.cpp',
    'write/printable.cpp',
    'write/scene_answer.cpp',
    'write/solid_answer.cpp',
    'write/write_job.cpp',
  ),
  link_with: system_library,
  dependencies: [internals, dependency('nlohmann_json', version: '>=3.11', include_type: 'system')],
)
io = declare_dependency(link_with: io_library, dependencies: internals)
