cli11 = dependency('CLI11', version: '>=2.1', include_type: 'system')
command_sources = files('commands.cpp', 'main.cpp', 'uses.cpp')
