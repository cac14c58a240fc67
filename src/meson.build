private_headers = include_directories('.')

# Most of the time to compile a file goes to Eigen's templates, so each part is one unity build that instantiates them once.
# Within a part, names in unnamed namespaces must differ.
core_parts = {
  'numeric': files(
    'numeric/linear/singular.cpp',
    'numeric/numbers/big_integer.cpp',
    'numeric/numbers/integer.cpp',
    'numeric/numbers/surd.cpp',
    'numeric/numbers/wide.cpp',
    'numeric/polynomials/bernstein.cpp',
    'numeric/polynomials/form.cpp',
    'numeric/polynomials/legendre.cpp',
    'numeric/polynomials/quartic.cpp',
    'numeric/polynomials/roots.cpp',
    'numeric/polynomials/unit_roots.cpp',
    'support/names.cpp',
    'support/stop.cpp',
  ),
  'geometry': files(
    'geometry/curves/basis.cpp',
    'geometry/curves/clip.cpp',
    'geometry/curves/crossings.cpp',
    'geometry/curves/curve.cpp',
    'geometry/curves/evaluate.cpp',
    'geometry/curves/extrema.cpp',
    'geometry/curves/sample.cpp',
    'geometry/surfaces/exact_matrix.cpp',
    'geometry/surfaces/implicit.cpp',
    'geometry/surfaces/quadric.cpp',
    'geometry/surfaces/rational_surface.cpp',
    'geometry/surfaces/recognise.cpp',
    'geometry/surfaces/surface.cpp',
    'geometry/validate.cpp',
  ),
  'spline': files(
    'spline/arcs.cpp',
    'spline/chart.cpp',
    'spline/hermite.cpp',
    'spline/implicit_patch.cpp',
    'spline/parameter_curves.cpp',
    'spline/patch.cpp',
    'spline/patch_fit.cpp',
    'spline/patch_quadric.cpp',
    'spline/to_nurbs.cpp',
  ),
  'closed_form': files(
    'quadrics/closed_form/axial_conic.cpp',
    'quadrics/closed_form/coaxial.cpp',
    'quadrics/closed_form/cones.cpp',
    'quadrics/closed_form/inscribed.cpp',
    'quadrics/closed_form/parallel.cpp',
    'quadrics/closed_form/planes.cpp',
    'quadrics/closed_form/section.cpp',
    'quadrics/closed_form/torus.cpp',
    'quadrics/closed_form/touching.cpp',
  ),
  'pencil': files(
    'quadrics/construct/expansion.cpp',
    'quadrics/construct/focus.cpp',
    'quadrics/construct/pieces.cpp',
    'quadrics/construct/smooth.cpp',
    'quadrics/exact/conic_point.cpp',
    'quadrics/exact/decompose.cpp',
    'quadrics/exact/rounding.cpp',
    'quadrics/exact/smooth_type.cpp',
    'quadrics/exact/solve.cpp',
    'quadrics/exact/split.cpp',
    'quadrics/exact/steps.cpp',
    'quadrics/exact/symbolic.cpp',
  ),
  'snap': files(
    'quadrics/snap/common_line.cpp',
    'quadrics/snap/contacts.cpp',
    'quadrics/snap/local_pencil.cpp',
    'quadrics/snap/measure.cpp',
    'quadrics/snap/plane_pair.cpp',
    'quadrics/snap/projector.cpp',
    'quadrics/snap/rational_curve.cpp',
    'quadrics/snap/sections.cpp',
    'quadrics/snap/singular_point.cpp',
    'quadrics/snap/smooth_quartic.cpp',
  ),
  'marching': files(
    'marching/assemble/marcher.cpp',
    'marching/assemble/simplest.cpp',
    'marching/assemble/weld.cpp',
    'marching/contact/along.cpp',
    'marching/contact/contact.cpp',
    'marching/pair.cpp',
    'marching/seed/cells.cpp',
    'marching/seed/search_equation.cpp',
    'marching/seed/search_patches.cpp',
    'marching/sheet.cpp',
    'marching/trace/known.cpp',
    'marching/trace/tracer.cpp',
  ),
  'pipeline': files(
    'pipeline/finish.cpp',
    'pipeline/freeform.cpp',
  ),
  'proximity': files(
    'model/box_pairs.cpp',
    'model/parallel.cpp',
    'model/vertices.cpp',
    'model/wireframe.cpp',
    'proximity/approach.cpp',
    'proximity/curve_surface.cpp',
    'proximity/extremes.cpp',
    'proximity/stationary.cpp',
  ),
  'planar': files(
    'planar/bezier_curve.cpp',
    'planar/bezier_triangle.cpp',
    'planar/conics.cpp',
    'planar/curve.cpp',
    'planar/exact_events.cpp',
    'planar/near_events.cpp',
    'planar/plain_crossings.cpp',
    'planar/regions.cpp',
  ),
  'exact': files(
    'exact/decimal.cpp',
    'exact/equation.cpp',
    'exact/intersect.cpp',
    'exact/number.cpp',
    'exact/substitute.cpp',
    'exact/surfaces.cpp',
  ),
}

long_integers = gmp.found() ? declare_dependency(compile_args: '-DSEGRE_GMP', dependencies: gmp) : []
core_objects = []
foreach name, sources : core_parts
  core_objects += static_library(
    'segre-' + name, sources,
    include_directories: [public_headers, private_headers],
    dependencies: [eigen, boost, threads, name == 'numeric' ? long_integers : []],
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
