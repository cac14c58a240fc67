// The compiled part of the Python package. Shapes come in as the JSON of docs/formats.md, which keeps rationals exact;
// answers go out as tuples, which the package names.
#include "bindings.hpp"
#include "io/read/fields.hpp"
#include "io/write/answer.hpp"
#include "io/write/write_job.hpp"

namespace segre::python {
namespace {

/// A batch keeps an exception as the error of one pair, but an interrupt in the user's function must end it.
SurfacePoint evaluated(py::handle function, double u, double v) {
  SurfacePoint at;
  with_gil([&] {
    try {
      const auto x = call(function, py::make_tuple(u, v)).cast<std::array<double, 9>>();
      at = {Vector3(x.data()), Vector3(&x[3]), Vector3(&x[6])};
    } catch (const Raised& error) {
      if (error.is_interrupt()) throw Stopped();
      throw;
    }
  });
  return at;
}

io::Json parsed(const std::string& json) {
  std::string id;
  return io::parse({json, 1, "", static_cast<std::size_t>(std::ranges::count(json, ':'))}, id);
}

/// An array with the shape of the parameters and then `last`, which `fill` writes without the GIL.
template <class Fill>
Array along(const Array& parameters, std::initializer_list<py::ssize_t> last, Fill fill) {
  std::vector<py::ssize_t> shape(parameters.shape(), parameters.shape() + parameters.ndim());
  shape.insert(shape.end(), last);
  Array result(shape);
  const std::span<const double> given(parameters.data(), static_cast<std::size_t>(parameters.size()));
  if (!std::ranges::all_of(given, [](double t) { return std::isfinite(t); })) throw InvalidInput("t", "must be finite");
  auto* points = reinterpret_cast<Vector3*>(result.mutable_data());
  without_gil([&] {
    constexpr std::size_t block = 4096;
    const auto per_parameter = static_cast<std::size_t>(last.size() == 1 ? 1 : *last.begin());
    for (std::size_t i = 0; i < given.size(); i += block) {
      detail::checkpoint(block * detail::step_work);
      fill(given.subspan(i, std::min(block, given.size() - i)), points + i * per_parameter);
    }
  });
  return result;
}

py::tuple from_point(const Point& point) {
  return py::make_tuple(point.position, name(point.kind), listed(point.incidences, [](const Incidence& on) {
                          return std::pair(on.curve, on.parameter);
                        }));
}

py::tuple from_intersection(const Intersection& found) {
  return py::make_tuple(std::vector(found.curves.begin(), found.curves.end()), listed(found.points, from_point),
                        found.coincident, found.complete, name(found.method),
                        found.type ? std::optional(name(*found.type)) : std::nullopt, found.tolerance,
                        found.error_bound);
}

py::tuple from_wireframe(const Wireframe& found) {
  const auto from_edge = [](const Edge& edge) {
    const py::list arcs = listed(edge.arcs, [](const Arc& arc) {
      return std::tuple(arc.curve, arc.range, std::pair(arc.vertices[0], arc.vertices[1]));
    });
    return py::make_tuple(std::pair(edge.surfaces[0], edge.surfaces[1]), edge.curves, listed(edge.points, from_point),
                          arcs, edge.coincident, edge.complete, edge.error);
  };
  const auto from_vertex = [](const Vertex& vertex) {
    return py::make_tuple(vertex.position, vertex.surfaces, listed(vertex.edges, [](const Vertex::OnEdge& on) {
                            return std::tuple(on.edge, on.curve, on.parameter);
                          }));
  };
  return py::make_tuple(listed(found.edges, from_edge), listed(found.vertices, from_vertex), found.complete);
}

void bind_curve(py::module_& module) {
  py::class_<Curve>(module, "Curve")
      .def(py::init([](const std::string& json) { return without_gil([&] { return io::read_curve(json); }); }))
      .def("json", [](const Curve& curve) { return without_gil([&] { return io::to_json(curve); }); })
      .def("summary",
           [](const Curve& curve) {
             return py::make_tuple(name(curve.kind()), curve.domain(), curve.closed(), curve.multiplicity());
           })
      .def("points",
           [](const Curve& curve, const Array& t) {
             return along(t, {3}, [&](std::span<const double> given, Vector3* out) {
               curve.points(given, {out, given.size()});
             });
           })
      .def("derivatives",
           [](const Curve& curve, const Array& t) {
             return along(t, {3, 3}, [&](std::span<const double> given, Vector3* out) {
               for (const double parameter : given) {
                 const Derivatives at = curve.derivatives(parameter);
                 out = std::ranges::copy(std::array{at.point, at.first, at.second}, out).out;
               }
             });
           })
      .def("nearest_parameter",
           [](const Curve& curve, const Vector3& target) {
             return without_gil([&] { return curve.nearest_parameter(target); });
           })
      .def("bounding_box",
           [](const Curve& curve) {
             const Box box = without_gil([&] { return curve.bounding_box(); });
             return rows_of(std::vector{box.low, box.high});
           })
      .def("length", [](const Curve& curve) { return without_gil([&] { return curve.length(); }); })
      .def("trimmed", &Curve::trimmed)
      .def("clipped",
           [](const Curve& curve, const Corners& box) {
             return without_gil([&] { return curve.clipped(box_of(box).value()); });
           })
      .def("polyline",
           [](const Curve& curve, double error) { return rows_of(without_gil([&] { return curve.polyline(error); })); })
      .def("nurbs",
           [](const Curve& curve, double tolerance) {
             const NurbsFit fit = without_gil([&] { return to_nurbs(curve, tolerance); });
             return py::make_tuple(fit.curve.degree, fit.curve.knots, rows_of(fit.curve.points), fit.curve.weights,
                                   fit.curve.periodic, fit.error);
           })
      .def("parameter_curves", [](const Curve& curve, const Surface& surface, double tolerance) {
        return listed(without_gil([&] { return parameter_curves(curve, surface, tolerance); }),
                      [](const ParameterCurve& image) {
                        return py::make_tuple(image.degree, image.knots, rows_of(image.points), image.error);
                      });
      });
}

void bind_surfaces(py::module_& module) {
  py::class_<Surface>(module, "Surface")
      .def(py::init([](const std::string& json, bool exact) {
        return without_gil([&] { return io::read_surface(parsed(json), exact); });
      }))
      .def(py::init([](const py::function& function, const Interval& u, const Interval& v) {
        const auto evaluate = [shared = share(function)](double s, double t) { return evaluated(shared.get(), s, t); };
        return Surface(ParametricSurface{evaluate, u, v});
      }))
      .def("distances",
           [](const Surface& surface, const Array& rows) {
             const std::span points(reinterpret_cast<const Vector3*>(rows.data()),
                                    static_cast<std::size_t>(rows.size() / 3));
             Array result(std::ssize(points));
             double* out = result.mutable_data();
             without_gil([&] {
               for (const Vector3& point : points) {
                 detail::checkpoint();
                 *out++ = distance(surface, point);
               }
             });
             return result;
           })
      .def("point", [](const Surface& surface, const Vector2& uv) {
        return without_gil([&] { return surface_point(surface, uv); });
      });
  py::class_<Options>(module, "Options")
      .def(py::init(
          [](double tolerance, const Corners& box, bool marching, std::optional<std::size_t> budget, bool certify) {
            return Options{tolerance,
                           box_of(box),
                           marching ? Method::marching : Method::closed_form,
                           budget.value_or(Options().budget),
                           {},
                           certify};
          }));
  module.def("intersect", [](const Surface& a, const Surface& b, const Options& options) {
    return from_intersection(without_gil([&] { return intersect(a, b, options); }));
  });
  module.def("recognise", [](const Surface& surface, const Options& options) -> std::optional<std::string> {
    const std::optional<Surface> found = without_gil([&] { return recognise(surface.quadric().value(), options); });
    if (!found) return std::nullopt;
    std::string text;
    io::JsonWriter json(text);
    json.object([&] { io::write_surface(json, *found); });
    return text;
  });
  module.def("certify", [](const Surface& a, const Surface& b, const Curve& curve, const Corners& box) {
    return without_gil([&] { return certify(a, b, curve, box_of(box)); });
  });
  module.def("common_points", [](const Surface& a, const Surface& b, const Surface& c, const Options& options) {
    return from_intersection(without_gil([&] { return common_points(a, b, c, options); }));
  });
  module.def("intersect_all", [](const std::vector<std::pair<const Surface*, const Surface*>>& pairs,
                                 const Options& options, unsigned threads, const Progress& progress) {
    std::vector<PairJob> jobs;
    jobs.reserve(pairs.size());
    for (const auto& [a, b] : pairs) jobs.push_back({*a, *b, options});
    return listed(
        without_gil([&] { return intersect_all(jobs, batch_of(threads, progress)); }),
        [](const PairResult& result) { return py::make_tuple(from_intersection(result.intersection), result.error); });
  });
}

void bind_wireframe(py::module_& module) {
  module.def("intersect_curve", [](const Curve& curve, const Surface& surface, const Options& options) {
    const CurveContact found = without_gil([&] { return intersect(curve, surface, options); });
    return py::make_tuple(listed(found.points,
                                 [](const CurveContact::Point& point) {
                                   return py::make_tuple(point.position, point.parameter, point.tangent);
                                 }),
                          found.overlaps, found.complete);
  });
  module.def("closest_approach", [](const Curve& a, const Curve& b, double tolerance, double within, bool maxima) {
    const Approaches found = without_gil([&] { return closest_approach(a, b, {tolerance, within, maxima}); });
    const auto from_approach = [](const Approach& x) {
      return py::make_tuple(std::pair(x.parameters[0], x.parameters[1]), rows_of(std::vector{x.points[0], x.points[1]}),
                            x.distance);
    };
    const auto from_parallel = [](const Parallel& x) {
      return std::tuple(std::pair(x.ranges[0], x.ranges[1]), x.distance, x.maximum);
    };
    return py::make_tuple(listed(found.minima, from_approach), listed(found.maxima, from_approach),
                          listed(found.parallels, from_parallel));
  });
  module.def("wireframe",
             [](const std::vector<std::pair<const Surface*, Corners>>& faces, const decltype(Scene::adjacent)& adjacent,
                double tolerance, double vertex_tolerance, unsigned threads, const Progress& progress) {
               Scene scene{{}, adjacent, tolerance, vertex_tolerance};
               for (const auto& [surface, box] : faces) scene.faces.push_back({*surface, box_of(box)});
               return from_wireframe(without_gil([&] { return wireframe(scene, batch_of(threads, progress)); }));
             });
}

void bind_planar(py::module_& module) {
  using planar::BezierTriangle;
  py::class_<io::PlanarJob>(module, "Planar")
      // A shape is held as a job with itself.
      .def(py::init([](const std::string& json) {
        const io::PlanarShape shape = without_gil([&] { return io::read_planar(parsed(json)); });
        return io::PlanarJob{shape, shape};
      }))
      .def("intersect",
           [](const io::PlanarJob& a, const io::PlanarJob* b, double tolerance) {
             return without_gil([&] {
               return io::to_json(
                   "", io::solve(io::planar_job(a.a, b != nullptr ? std::optional(b->a) : std::nullopt, {tolerance})));
             });
           })
      .def("path_point", [](const io::PlanarJob& job, double t) { return std::get<planar::Path>(job.a).point(t); })
      .def("branch_point", [](const io::PlanarJob& job, std::size_t branch,
                              double t) { return std::get<planar::Curve>(job.a).branches().at(branch).point(t); })
      .def("curve_point",
           [](const io::PlanarJob& job, double t) { return std::get<planar::BezierCurve>(job.a).point(t); })
      .def("triangle_point",
           [](const io::PlanarJob& job, double s, double t) { return std::get<BezierTriangle>(job.a).point(s, t); })
      .def(
          "valid",
          [](const io::PlanarJob& job) { return without_gil([&] { return std::get<BezierTriangle>(job.a).valid(); }); })
      .def("area", [](const io::PlanarJob& job) { return std::get<BezierTriangle>(job.a).area(); })
      .def("locate",
           [](const io::PlanarJob& job, const Vector2& x) {
             return without_gil([&] { return std::get<BezierTriangle>(job.a).locate(x); });
           })
      .def("newton_step", [](const io::PlanarJob& job, const Vector2& x, const Vector2& from) {
        return std::get<BezierTriangle>(job.a).newton_step(x, from);
      });
}

}  // namespace
}  // namespace segre::python

PYBIND11_MODULE(_core, module) {
  using namespace segre::python;
#if PYBIND11_VERSION_HEX < 0x020C0000
  // With the layout of NumPy 2, its arrays would be read wrongly.
  if (!py::module_::import("numpy").attr("__version__").cast<std::string>().starts_with("1."))
    throw py::import_error("segre was built with a pybind11 before 2.12, which needs NumPy 1");
#endif
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const Raised& raised) {
      raised.restore();
    }
  });
  module.attr("version") = segre::version();
  bind_surfaces(module);
  bind_curve(module);
  bind_wireframe(module);
  bind_solid(module);
  bind_planar(module);
  bind_algebra(module);
  bind_pictures(module);
  bind_files(module);
}
