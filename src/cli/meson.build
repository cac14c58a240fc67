command_sources = files('intersect_command.cpp', 'main.cpp')
command_dependencies = [io, dependency('CLI11', version: '>=2.1', include_type: 'system')]
