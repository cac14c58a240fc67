io_library = static_library(
  'segre-io',
  files('answer_json.cpp', 'answer_text.cpp', 'exact_text.cpp', 'job.cpp', 'job_stream.cpp'),
  dependencies: [internals, dependency('nlohmann_json', version: '>=3.11', include_type: 'system')],
)
io = declare_dependency(link_with: io_library, dependencies: internals)
