doctest = dependency('doctest', version: '>=2.4.9', include_type: 'system')


# These see only the public headers and the shared library, as a user does.
oracle = declare_dependency(
  link_with: static_library('oracle', 'configurations.cpp', 'oracle.cpp', dependencies: segre_dep),
  dependencies: segre_dep,
)
runner = declare_dependency(link_with: static_library('runner', 'main.cpp', dependencies: doctest), dependencies: doctest)

suites = ['natural', 'types']
api_sources = []
foreach suite : suites
  api_sources += suite + '_test.cpp'
endforeach
api_tests = executable('api-tests', api_sources, dependencies: [oracle, runner], override_options: 'optimization=1')
foreach suite : suites
  test(suite, api_tests, args: '--test-suite=' + suite, timeout: 600)
endforeach

test('stress', executable('segre-stress', 'stress.cpp', dependencies: oracle), timeout: 600)
