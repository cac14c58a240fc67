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

# The command, the benchmark and the tests also need primitives, STEP and IGES. 7.8 renamed the last two.
file_toolkits = ['TKSTEP', 'TKSTEPBase', 'TKIGES']
if compiler.find_library('TKDESTEP', dirs: occ_library_folders, required: false).found()
  file_toolkits = ['TKDESTEP', 'TKDEIGES']
endif
library_toolkits = ['TKernel', 'TKMath', 'TKG2d', 'TKG3d', 'TKGeomBase', 'TKGeomAlgo', 'TKBRep', 'TKTopAlgo', 'TKBO', 'TKShHealing']
occ_toolkits = {}
foreach toolkit : library_toolkits + ['TKPrim', 'TKXSBase'] + file_toolkits
  occ_toolkits += {toolkit: compiler.find_library(toolkit, dirs: occ_library_folders, required: occ_option)}
  if not occ_toolkits[toolkit].found()
    subdir_done()
  endif
endforeach
have_occ = true

occ_modelling = [declare_dependency(include_directories: include_directories(occ_folder, is_system: true))]
occ_all = occ_modelling
foreach name, toolkit : occ_toolkits
  occ_modelling += name in library_toolkits ? toolkit : []
  occ_all += toolkit
endforeach

occ_headers = include_directories('include')
occ_booleans = static_library(
  'segre-occ-booleans',
  files(
    'boolean/arcs.cpp',
    'boolean/edge_face.cpp',
    'boolean/edge_step.cpp',
    'boolean/face_step.cpp',
    'boolean/filler.cpp',
    'boolean/operations.cpp',
    'boolean/section_curve.cpp',
    'boolean/sections.cpp',
  ),
  include_directories: [occ_headers, 'src'],
  dependencies: [segre_dep.partial_dependency(includes: true, compile_args: true), occ_modelling],
  pic: true,
  kwargs: compile_settings,
)
libsegre_occ = library(
  'segre-occ',
  files(
    'src/borders.cpp',
    'src/elementary.cpp',
    'src/far_conics.cpp',
    'src/images.cpp',
    'src/int_ss.cpp',
    'src/inverse.cpp',
    'src/solid.cpp',
    'src/source.cpp',
    'src/swept.cpp',
    'src/swept_inverse.cpp',
    'src/to_curve.cpp',
    'src/to_occ.cpp',
  ),
  objects: occ_booleans.extract_all_objects(recursive: false),
  include_directories: occ_headers,
  dependencies: [segre_dep, occ_modelling],
  kwargs: library_settings,
)
install_subdir('include/segre', install_dir: get_option('includedir'))
occ_flags = []
foreach folder : occ_library_folders
  occ_flags += '-L' + folder
endforeach
foreach toolkit : library_toolkits
  occ_flags += '-l' + toolkit
endforeach
pkgconfig.generate(
  libsegre_occ,
  description: 'segre for OpenCASCADE',
  requires: libsegre,
  libraries: occ_flags,
  extra_cflags: '-isystem' + occ_folder,
)
segre_occ_dep = declare_dependency(link_with: libsegre_occ, include_directories: occ_headers, dependencies: [segre_dep, occ_modelling])
meson.override_dependency('segre-occ', segre_occ_dep)

# For the programs that link the core's internals.
occ_internals = declare_dependency(
  link_with: static_library('segre-occ-internals', objects: libsegre_occ.extract_all_objects(recursive: true)),
  include_directories: [occ_headers, 'src'],
  dependencies: occ_all,
)
occ_command_sources = files('tool/booleans.cpp', 'tool/compare.cpp', 'tool/export.cpp', 'tool/main.cpp', 'tool/model.cpp', 'tool/shape_files.cpp')
