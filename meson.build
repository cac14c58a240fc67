project(
  'segre', 'cpp',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'b_ndebug=if-release', 'warning_level=3', 'default_library=both',
                    'pkgconfig.relocatable=true', 'unity=on', 'unity_size=100'],
)

compiler = meson.get_compiler('cpp')
# The error bounds assume that each operation rounds once; errno is never read.
add_project_arguments(compiler.get_supported_arguments('-ffp-contract=off', '-fno-math-errno', '-Wno-missing-braces', '-Wno-psabi'), language: 'cpp')

foreach flag : ['-ffast-math', '-Ofast', '-funsafe-math-optimizations', '-fassociative-math', '-freciprocal-math', '-ffinite-math-only',
                '-ffp-contract=fast', '-ffp-contract=on', '-ffp-model=fast', '/fp:fast']
  assert(flag not in get_option('cpp_args'), 'The error bounds of segre are false with ' + flag + '. Build it without that flag.')
endforeach

windows = host_machine.system() == 'windows'
if windows
  # A unity build has more sections than a plain object file can hold.
  add_project_arguments(compiler.get_supported_arguments('-Wa,-mbig-obj', '/bigobj', '/utf-8'), language: 'cpp')
endif

if compiler.get_id() == 'gcc' and compiler.version().version_compare('<13')
  # GCC 12 misreads "text" + std::string as an overlapping copy, and Boost's unions as uninitialised.
  add_project_arguments('-Wno-restrict', '-Wno-maybe-uninitialized', language: 'cpp')
endif
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif

eigen = dependency('eigen3', version: '>=3.4', include_type: 'system')
boost = dependency('boost', version: '>=1.74', include_type: 'system')
libcxx = compiler.get_define('_LIBCPP_VERSION', prefix: '#include <cstddef>') != ''
# Older Boost names std::unary_function, which libc++ has removed.
boost_flags = libcxx and boost.version().version_compare('<1.81') ? ['-DBOOST_NO_CXX98_FUNCTION_BASE'] : []
boost = declare_dependency(dependencies: boost, compile_args: boost_flags)
threads = dependency('threads')
# A wheel links nothing that Python does not bring.
gmp = dependency('gmp', required: get_option('gmp').disable_auto_if(get_option('wheel')), include_type: 'system')
public_headers = include_directories('include')
pkgconfig = import('pkgconfig')

# A wheel holds the Python package alone, and a subproject the libraries alone.
wheel = get_option('wheel')
whole = not wheel and not meson.is_subproject()

exports = meson.current_source_dir() / 'packaging/exports.map'
compile_settings = {
  'cpp_args': ['-DSEGRE_BUILDING', '-DSEGRE_VERSION="@0@"'.format(meson.project_version())],
  'gnu_symbol_visibility': 'inlineshidden',
  'override_options': 'cpp_std=c++20',
}
library_settings = compile_settings + {
  'link_args': host_machine.system() == 'linux' ? ['-Wl,--version-script=' + exports] : [],
  'version': meson.project_version(),
  # Raised when a public type changes its size, after which programs must be compiled again.
  'soversion': '1',
  'install': not wheel,
  'install_rpath': '$ORIGIN',
}

subdir('src')
segre_dep = declare_dependency(link_with: libsegre, include_directories: public_headers, dependencies: [eigen, boost, threads])
meson.override_dependency('segre', segre_dep)

have_occ = false
if not wheel
  subdir('packaging')
  subdir('adapters/bezier_c')
  subdir('adapters/occ')
endif

tools = whole and get_option('tools')
if not meson.is_subproject()
  subdir('src/io')
  subdir('src/plot')
endif
if tools
  subdir('src/cli')
  subdir('bench')
  # Declared here, so that they land at the top of the build folder.
  command = executable('segre', command_sources, dependencies: [plot, cli11], install: true)
  bench = executable('segre-bench', bench_sources, dependencies: bench_dependencies)
  if have_occ
    occ_command = executable('segre-occ', occ_command_sources, dependencies: [occ_internals, io, cli11], install: true)
  endif
endif

have_python = false
if not meson.is_subproject()
  subdir('adapters/python')
endif
if whole and get_option('tests')
  subdir('tests')
endif
