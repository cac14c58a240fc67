private_headers = include_directories('.')

foreach folder : ['numeric', 'support', 'geometry', 'certify', 'spline', 'quadrics', 'marching', 'pipeline', 'model', 'proximity', 'planar', 'exact']
  subdir(folder)
endforeach

# Most of the time to compile a file goes to Eigen's templates, so each part is one unity build that instantiates them once.
# Within a part, names in unnamed namespaces must differ.
core_parts = {
  'numeric': numeric_sources + support_sources,
  'geometry': geometry_sources,
  'certify': certify_sources,
  'spline': spline_sources,
  'closed_form': closed_form_sources,
  'pencil': pencil_sources,
  'snap': snap_sources,
  'marching': marching_sources,
  'pipeline': pipeline_sources,
  'proximity': model_sources + proximity_sources,
  'solid': solid_sources,
  'planar': planar_sources,
  'exact': exact_sources,
}

long_integers = gmp.found() ? declare_dependency(compile_args: '-DSEGRE_GMP', dependencies: gmp) : []
# GCC stops inlining once a unit has grown by 40%, which leaves the tracer calling functions for sums of three numbers.
more_inlining = declare_dependency(compile_args: compiler.get_id() == 'gcc' ? '--param=inline-unit-growth=200' : [])
part_dependencies = {'numeric': long_integers, 'marching': more_inlining}
core_objects = []
foreach name, sources : core_parts
  core_objects += static_library(
    'segre-' + name, sources,
    include_directories: [public_headers, private_headers],
    dependencies: [eigen, boost, threads, part_dependencies.get(name, [])],
    pic: true,
    kwargs: compile_settings,
  ).extract_all_objects(recursive: false)
endforeach

# intersect() inlines all that its unit holds, so it stands alone.
libsegre = library(
  'segre', 'pipeline/intersect.cpp',
  objects: core_objects,
  include_directories: [public_headers, private_headers],
  dependencies: [eigen, boost, threads, gmp],
  kwargs: library_settings,
)

# The command, the benchmark and the tests of the algebra also use what the shared library hides.
internals = declare_dependency(
  link_with: static_library('segre-internals', objects: libsegre.extract_all_objects(recursive: true)),
  include_directories: [public_headers, private_headers],
  dependencies: [eigen, boost, threads, gmp],
)
