doctest = dependency('doctest', version: '>=2.4.9', include_type: 'system')
# Tests are built for quick compiling.
quick = 'optimization=1'
unoptimised = 'optimization=0'
add_test_setup('quick', exclude_suites: 'packaging', is_default: true)
add_test_setup('all')

# These see only the public headers and the shared library, as a user does.
oracle = declare_dependency(
  link_with: static_library(
    'oracle',
    files(
      'configurations.cpp', 'sampled_parts.cpp', 'support.cpp',
      'oracle/chords.cpp', 'oracle/meetings.cpp', 'oracle/missing.cpp', 'oracle/multiplicity.cpp',
      'oracle/natural.cpp', 'oracle/oracle.cpp', 'oracle/pair.cpp', 'oracle/patch.cpp', 'oracle/quadric.cpp',
    ),
    dependencies: segre_dep,
    override_options: 'optimization=2',
  ),
  include_directories: '.',
  dependencies: segre_dep,
)
runner = declare_dependency(
  link_with: static_library('runner', 'main.cpp', dependencies: doctest, override_options: unoptimised),
  dependencies: doctest,
)

suites = ['certify', 'contact', 'curve', 'exact', 'marching', 'natural', 'nurbs', 'planar', 'quadric', 'solid', 'stop', 'trimmed', 'types', 'whole', 'wireframe']
api_sources = []
foreach suite : suites
  api_sources += suite + '_test.cpp'
endforeach
api_tests = executable('api-tests', api_sources, dependencies: [oracle, runner], override_options: unoptimised)
foreach suite : suites + 'threads'
  test(suite, api_tests, args: '--test-suite=' + suite, timeout: 600)
endforeach

test('algebra', executable('algebra-tests', 'algebra_test.cpp', dependencies: [internals, runner], override_options: quick))
# It counts by replacing operator new, which does not reach into a DLL.
if not windows
  test('allocation', executable('allocation-tests', 'allocation_test.cpp', dependencies: [oracle, runner], override_options: quick))
endif

judged = executable(
  'oracle-tests', 'frozen_test.cpp', 'oracle_test.cpp',
  dependencies: [io, oracle, runner],
  cpp_args: '-DSEGRE_TEST_DATA="@0@"'.format(meson.current_source_dir() / 'data'),
  override_options: unoptimised,
)
foreach suite : ['frozen', 'oracle']
  test(suite, judged, args: '--test-suite=' + suite, timeout: 600)
endforeach

stress = executable('segre-stress', 'stress/cut_quadrics.cpp', 'stress/freeform.cpp', 'stress/main.cpp', 'stress/quadrics.cpp',
                    dependencies: [io, oracle], override_options: quick)
foreach family, count : {'quadrics': '2000', 'cut-quadrics': '2000', 'round-quadrics': '1000', 'unboxed-quadrics': '500', 'freeform': '200', 'everyday': '400'}
  test('stress ' + family, stress, args: [count, '0', family], timeout: 1200, priority: 1)
endforeach

# That program names std::stop_token, which libc++ before version 20 has only on request.
stop_token_flags = compiler.has_header_symbol('stop_token', 'std::stop_token', args: '-std=c++20') ? [] : '-fexperimental-library'
test('release program', executable('release-program', 'release/program.cpp', dependencies: segre_dep, override_options: unoptimised,
                                   cpp_args: stop_token_flags))

add_languages('c', native: false)
test('bezier', executable('bezier-test', 'bezier_test.c', dependencies: [segre_bezier_dep, compiler.find_library('m', required: false)]))
if have_occ
  subdir('occ')
endif

# Debian's packages serve the system's Python, which need not be the first on the path.
python = find_program('/usr/bin/python3', 'python3')
pages = {'readme': '../README.md'}
occ_pages = ['booleans', 'opencascade']
foreach name : ['api', 'exact', 'planar', 'wireframe'] + (have_occ ? occ_pages : [])
  pages += {name + '-page': '../docs' / name + '.md'}
endforeach
foreach name, page : pages
  source = custom_target(input: ['extract.py', page], output: name + '.cpp', command: [python, '@INPUT@', '@OUTPUT@'])
  test(name, executable(name, source, dependencies: name.split('-')[0] in occ_pages ? occ_user : segre_dep, override_options: unoptimised))
endforeach

if tools
  verify = executable('segre-verify', 'verify.cpp', dependencies: io, override_options: quick)
  test('verify', verify, args: files('../examples/demo.jsonl'))
  scripts = ['command', 'docs', 'export', 'release', 'run', 'safety', 'verbs'] + (have_occ ? ['occ_command'] : []) + (have_python ? ['python', 'python_algebra'] : [])
  command_path = command.full_path()
  if meson.is_cross_build()
    subdir('ports')
  endif
  where = {'SEGRE': command_path, 'SEGRE_SYSTEM': host_machine.system(), 'SEGRE_BUILD': meson.project_build_root(), 'PYTHONPATH': have_python ? python_path : '',
           'SEGRE_SANITIZED': get_option('b_sanitize') == 'none' ? '' : 'yes', 'SEGRE_EMULATED': meson.is_cross_build() ? 'yes' : ''}
  if run_command(python, '-c', 'import sympy', check: false).returncode() == 0
    scripts += 'sympy'
  else
    warning('SymPy was not found, so its test is left out')
  endif
  foreach script : scripts
    test(script, python, args: ['-B', files(script + '_test.py')], env: where, timeout: 600)
  endforeach

  # These build the library again, as users do, and take minutes. `meson test --setup all` includes them.
  foreach case : get_option('b_sanitize') == 'none' ? ['Installed', 'Subproject', 'Wheels'] : []
    test(case.to_lower(), python, args: ['-B', files('packaging_test.py'), case], env: where, suite: 'packaging', timeout: 1800, priority: 2)
  endforeach

  # Without libFuzzer these are only compiled.
  foreach target : ['equation', 'jobs']
    if get_option('fuzz')
      executable('fuzz-' + target, 'fuzz' / target + '.cpp', dependencies: io, link_args: '-fsanitize=fuzzer')
    else
      static_library('fuzz-' + target, 'fuzz' / target + '.cpp', dependencies: io, override_options: unoptimised)
    endif
  endforeach
endif
