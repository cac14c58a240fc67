# Debian's OpenCASCADE has no pkg-config file, and its CMake one names toolkits that need not be installed.
occ_option = get_option('occ')
occ_headers = []
foreach folder : [get_option('prefix') / 'include/opencascade', '/usr/include/opencascade']
  if occ_headers.length() == 0 and import('fs').is_file(folder / 'GeomAPI_IntSS.hxx')
    occ_headers += include_directories(folder, is_system: true)
  endif
endforeach
occ_option = occ_option.require(occ_headers.length() > 0, error_message: 'the OpenCASCADE headers were not found')

occ_toolkits = []
have_occ = occ_option.allowed()
foreach toolkit : ['TKernel', 'TKMath', 'TKG3d', 'TKGeomAlgo']
  occ_toolkits += compiler.find_library(toolkit, required: occ_option)
  have_occ = have_occ and occ_toolkits[-1].found()
endforeach

bench_sources = files('jobs.cpp', 'main.cpp', 'report.cpp', have_occ ? 'occ_peer.cpp' : 'no_peer.cpp')
bench_dependencies = [io]
if have_occ
  bench_dependencies += declare_dependency(include_directories: occ_headers, dependencies: occ_toolkits)
endif
