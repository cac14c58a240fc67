# Debian's OpenCASCADE has no pkg-config file, and its CMake one names toolkits that need not be installed.
occ_option = get_option('occ')
occ_folder = ''
occ_library_folders = []
foreach prefix : [get_option('occ_prefix'), get_option('prefix'), '/usr/local', '/usr']
  if occ_folder == '' and prefix != '' and import('fs').is_file(prefix / 'include/opencascade/GeomAPI_IntSS.hxx')
    occ_folder = prefix / 'include/opencascade'
    occ_library_folders = prefix == '/usr' ? [] : [prefix / 'lib']
  endif
endforeach
occ_option = occ_option.require(occ_folder != '', error_message: 'the OpenCASCADE headers were not found')
if not occ_option.allowed()
  subdir_done()
endif

# The library needs the geometry. The command and the tests also need topology, and STEP, which 7.8 renamed.
step_toolkits = ['TKSTEP', 'TKSTEPBase']
if compiler.find_library('TKDESTEP', dirs: occ_library_folders, required: false).found()
  step_toolkits = ['TKDESTEP']
endif
geometry_toolkits = ['TKernel', 'TKMath', 'TKG2d', 'TKG3d', 'TKGeomBase', 'TKGeomAlgo']
occ_toolkits = {}
foreach toolkit : geometry_toolkits + ['TKBRep', 'TKTopAlgo', 'TKShHealing', 'TKXSBase'] + step_toolkits
  occ_toolkits += {toolkit: compiler.find_library(toolkit, dirs: occ_library_folders, required: occ_option)}
  if not occ_toolkits[toolkit].found()
    subdir_done()
  endif
endforeach
have_occ = true

occ_geometry = [declare_dependency(include_directories: include_directories(occ_folder, is_system: true))]
occ_all = occ_geometry
foreach name, toolkit : occ_toolkits
  occ_geometry += name in geometry_toolkits ? toolkit : []
  occ_all += toolkit
endforeach

occ_headers = include_directories('include')
libsegre_occ = library(
  'segre-occ', files('src/int_ss.cpp', 'src/source.cpp', 'src/swept.cpp', 'src/to_occ.cpp'),
  include_directories: occ_headers,
  dependencies: [segre_dep, occ_geometry],
  kwargs: library_settings,
)
install_headers('include/segre/occ.hpp', subdir: 'segre')
occ_flags = []
foreach folder : occ_library_folders
  occ_flags += '-L' + folder
endforeach
foreach toolkit : geometry_toolkits
  occ_flags += '-l' + toolkit
endforeach
pkgconfig.generate(
  libsegre_occ,
  description: 'segre for OpenCASCADE',
  requires: libsegre,
  libraries: occ_flags,
  extra_cflags: '-isystem' + occ_folder,
)
segre_occ_dep = declare_dependency(link_with: libsegre_occ, include_directories: occ_headers, dependencies: [segre_dep, occ_geometry])
meson.override_dependency('segre-occ', segre_occ_dep)

# For the programs that link the core's internals.
occ_internals = declare_dependency(
  link_with: static_library('segre-occ-internals', objects: libsegre_occ.extract_all_objects(recursive: true)),
  include_directories: occ_headers,
  dependencies: occ_all,
)
occ_command_sources = files('tool/compare.cpp', 'tool/export.cpp', 'tool/main.cpp', 'tool/model.cpp')
