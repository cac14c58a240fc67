doctest = dependency('doctest', version: '>=2.4.9', include_type: 'system')
# Tests are built for quick compiling.
quick = 'optimization=1'
unoptimised = 'optimization=0'

# These see only the public headers and the shared library, as a user does.
oracle = declare_dependency(
  link_with: static_library('oracle', 'configurations.cpp', 'oracle.cpp', dependencies: segre_dep, override_options: quick),
  dependencies: segre_dep,
)
runner = declare_dependency(
  link_with: static_library('runner', 'main.cpp', dependencies: doctest, override_options: unoptimised),
  dependencies: doctest,
)

suites = ['curve', 'exact', 'marching', 'natural', 'nurbs', 'planar', 'quadric', 'types', 'wireframe']
api_sources = []
foreach suite : suites
  api_sources += suite + '_test.cpp'
endforeach
api_tests = executable('api-tests', api_sources, dependencies: [oracle, runner], override_options: quick)
foreach suite : suites + 'threads'
  test(suite, api_tests, args: '--test-suite=' + suite, timeout: 600)
endforeach

test('algebra', executable('algebra-tests', 'algebra_test.cpp', dependencies: [internals, runner], override_options: quick))
test('allocation', executable('allocation-tests', 'allocation_test.cpp', dependencies: [oracle, runner], override_options: quick))

stress = executable('segre-stress', 'stress.cpp', dependencies: oracle, override_options: quick)
test('stress', stress, timeout: 1200, priority: 1)
# Pairs whose first proposal loses a passage or a long contact.
foreach seed : ['2261', '3191', '4209', '20341']
  test('stress ' + seed, stress, args: ['1', seed])
endforeach

add_languages('c', native: false)
test('bezier', executable('bezier-test', 'bezier_test.c', dependencies: [segre_bezier_dep, compiler.find_library('m')]))
if have_occ
  subdir('occ')
endif

# Debian's packages serve the system's Python, which need not be the first on the path.
python = find_program('/usr/bin/python3', 'python3')
foreach name, page : {'readme': '../README.md', 'exact-page': '../docs/exact.md'}
  source = custom_target(input: ['extract.py', page], output: name + '.cpp', command: [python, '@INPUT@', '@OUTPUT@'])
  test(name, executable(name, source, dependencies: segre_dep, override_options: unoptimised))
endforeach

if tools
  verify = executable('segre-verify', 'verify.cpp', dependencies: io, override_options: quick)
  test('verify', verify, args: files('../examples/demo.jsonl'))
  scripts = ['command']
  if run_command(python, '-c', 'import sympy', check: false).returncode() == 0
    scripts += 'sympy'
  else
    warning('SymPy was not found, so its test is left out')
  endif
  foreach script : scripts
    test(script, python, args: ['-B', files(script + '_test.py')], env: {'SEGRE': command.full_path()}, depends: command, timeout: 600)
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
