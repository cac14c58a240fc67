occ_user = [segre_occ_dep, occ_all]
occ_tests = executable(
  'occ-tests', 'adapter_test.cpp', 'boolean_test.cpp', 'far_conics_test.cpp', 'step_test.cpp', 'surfaces_test.cpp', 'sweeps_test.cpp',
  dependencies: [occ_user, oracle, runner],
  override_options: unoptimised,
)
foreach suite : ['occ', 'booleans', 'far-conics', 'step', 'surfaces', 'sweeps']
  test(suite, occ_tests, args: '--test-suite=' + suite, timeout: 600)
endforeach

renamed = custom_target(
  input: 'drop_in.cpp',
  output: 'renamed.cpp',
  command: ['sed', '-e', 's|<GeomAPI_IntSS.hxx>|<segre/occ.hpp>|', '-e', 's|GeomAPI_IntSS|segre::occ::IntSS|g', '@INPUT@'],
  capture: true,
)
test('drop-in before', executable('drop-in-before', 'drop_in.cpp', dependencies: occ_all, override_options: unoptimised))
test('drop-in after', executable('drop-in-after', renamed, dependencies: occ_user, override_options: unoptimised))
# It says `occ::` after `using namespace segre`, which OpenCASCADE 8 makes ambiguous.
if compiler.get_define('OCC_VERSION_MAJOR', prefix: '#include <Standard_Version.hxx>', args: '-I' + occ_folder).to_int() < 8
  test('release occ program', executable('release-program', '../release/occ_program.cpp', dependencies: occ_user, override_options: unoptimised))
endif

if tools
  executable('occ-samples', 'samples.cpp', dependencies: occ_all, override_options: unoptimised)
  executable('segre-occ-check', 'corpus.cpp', dependencies: [occ_internals, io, oracle], override_options: unoptimised)
endif
