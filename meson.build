project(
  'segre', 'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'b_ndebug=if-release', 'warning_level=3', 'default_library=both'],
)

compiler = meson.get_compiler('cpp')
# The error bounds assume that each operation rounds once; errno is never read.
add_project_arguments(compiler.get_supported_arguments('-ffp-contract=off', '-fno-math-errno', '-Wno-missing-braces'), language: 'cpp')

if compiler.get_id() == 'gcc' and compiler.version().version_compare('<13')
  # GCC 12 misreads "text" + std::string as an overlapping copy, and Boost's unions as uninitialised.
  add_project_arguments('-Wno-restrict', '-Wno-maybe-uninitialized', language: 'cpp')
endif

if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif

eigen = dependency('eigen3', version: '>=3.4', include_type: 'system')
boost = dependency('boost', version: '>=1.74', include_type: 'system')
public_headers = include_directories('include')

subdir('src')
install_subdir('include/segre', install_dir: get_option('includedir'))

import('pkgconfig').generate(
  libsegre,
  description: 'Intersects surfaces by algebra',
  requires: 'eigen3 >= 3.4',
)
segre_dep = declare_dependency(link_with: libsegre, include_directories: public_headers, dependencies: [eigen, boost])
meson.override_dependency('segre', segre_dep)

if get_option('tools')
  subdir('src/io')
  subdir('src/cli')
  subdir('bench')
  # Declared here, so that both land at the top of the build folder.
  command = executable('segre', command_sources, dependencies: command_dependencies, install: true)
  bench = executable('segre-bench', bench_sources, dependencies: bench_dependencies)
endif
if get_option('tests')
  subdir('tests')
endif
