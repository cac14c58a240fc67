occ_user = [segre_occ_dep, occ_all]
test('occ', executable('occ-tests', 'adapter_test.cpp', dependencies: [occ_user, oracle, runner], override_options: unoptimised), timeout: 600)

renamed = custom_target(
  input: 'drop_in.cpp',
  output: 'renamed.cpp',
  command: ['sed', '-e', 's|<GeomAPI_IntSS.hxx>|<segre/occ.hpp>|', '-e', 's|GeomAPI_IntSS|segre::occ::IntSS|g', '@INPUT@'],
  capture: true,
)
test('drop-in before', executable('drop-in-before', 'drop_in.cpp', dependencies: occ_all, override_options: unoptimised))
test('drop-in after', executable('drop-in-after', renamed, dependencies: occ_user, override_options: unoptimised))
test('release occ program', executable('release-program', '../release/occ_program.cpp', dependencies: occ_user, override_options: unoptimised))

if tools
  executable('segre-occ-check', 'corpus.cpp', dependencies: [occ_internals, io, oracle], override_options: unoptimised)
endif
