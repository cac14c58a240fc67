// Exact answers, the steps of the pencil method, and implicit forms. Rationals cross as hexadecimal text, which Python
// converts at any length.
#include <sstream>

#include "bindings.hpp"
#include "segre/exact.hpp"
#include "segre/implicit.hpp"
#include "segre/pencil.hpp"

namespace segre::python {
namespace {

py::object to_int(const exact::Integer& value) {
  std::ostringstream text;
  text << (value < 0 ? "-" : "") << std::hex << exact::Integer(abs(value));
  return py::module_::import("builtins").attr("int")(text.str(), 16);
}

py::object to_fraction(const exact::Rational& value) {
  return call(py::module_::import("fractions").attr("Fraction"),
              py::make_tuple(to_int(numerator(value)), to_int(denominator(value))));
}

exact::Rational to_rational(const py::handle& fraction) {
  const auto part = [&](const char* field) {
    const py::module_ builtins = py::module_::import("builtins");
    const py::object value = call(builtins.attr("getattr"), py::make_tuple(fraction, field));
    const auto text = builtins.attr("hex")(value).cast<std::string>();
    const exact::Integer size(text.substr(text.find('0')));
    return text[0] == '-' ? exact::Integer(-size) : size;
  };
  return {part("numerator"), part("denominator")};
}

/// An int, or (a, b, d) for a + b √d.
py::object from_number(const exact::Number& number) {
  const std::optional<std::array<exact::Number, 3>> parts = number.parts();
  return parts ? py::tuple(listed(*parts, from_number)) : to_int(number.integer().value());
}

py::list from_polynomial(const exact::Polynomial& polynomial) { return listed(polynomial, from_number); }

py::object from_place(const std::optional<exact::Vector>& point) {
  return point ? py::object(py::tuple(listed(*point, to_fraction))) : py::none();
}

Quadric quadric_of(const Surface& surface) {
  const std::optional<Quadric> quadric = surface.quadric();
  if (!quadric) throw InvalidInput("surface", "must be a plane or a quadric");
  return *quadric;
}

py::list from_quadric(const Quadric& quadric) { return listed(exact::coefficients(quadric), to_fraction); }

py::tuple from_component(const exact::Component& part) {
  const py::object none = py::none();
  return py::make_tuple(name(part.kind), part.multiplicity, listed(part.coordinates, from_polynomial),
                        part.radical ? listed(part.radical->spread, from_polynomial) : none,
                        part.radical ? from_polynomial(part.radical->discriminant) : none,
                        part.fan ? listed(part.fan->vertex, from_number) : none,
                        part.fan ? from_polynomial(part.fan->quartic) : none);
}

void bind_exact(py::module_& module) {
  py::class_<exact::Component>(module, "Component")
      .def("parts", from_component)
      .def("evaluate",
           [](const exact::Component& part, const py::object& t, int digits, int branch) {
             const exact::Rational at = to_rational(t);
             return from_place(without_gil([&] { return exact::evaluate(part, at, digits, branch); }));
           })
      .def("verify", [](const exact::Component& part, const Surface& a, const Surface& b) {
        return without_gil([&] { return exact::verify(part, quadric_of(a), quadric_of(b)); });
      });
  py::class_<exact::SingularPoint>(module, "SingularPoint")
      .def("parts",
           [](const exact::SingularPoint& point) {
             return py::make_tuple(name(point.kind), listed(point.position, from_number));
           })
      .def("evaluate",
           [](const exact::SingularPoint& point, int digits) {
             return from_place(without_gil([&] { return exact::evaluate(point, digits); }));
           })
      .def("verify", [](const exact::SingularPoint& point, const Surface& a, const Surface& b) {
        return without_gil([&] { return exact::verify(point, quadric_of(a), quadric_of(b)); });
      });
  module.def("exact_intersect",
             [](const Surface& a, const Surface& b, const std::vector<std::array<py::object, 3>>& known) {
               exact::Options options;
               for (const auto& [x, y, z] : known)
                 options.points.push_back({to_rational(x), to_rational(y), to_rational(z)});
               const exact::Intersection found =
                   without_gil([&] { return exact::intersect(quadric_of(a), quadric_of(b), options); });
               const py::object none = py::none();
               return py::make_tuple(name(found.type), found.components, found.points,
                                     found.plane ? listed(*found.plane, to_int) : none,
                                     found.surface ? from_quadric(*found.surface) : none);
             });
  module.def("coefficients", [](const Surface& surface) { return from_quadric(quadric_of(surface)); });
  module.def("characteristic_polynomial", [](const Surface& a, const Surface& b) {
    return listed(without_gil([&] { return exact::characteristic_polynomial(quadric_of(a), quadric_of(b)); }),
                  to_fraction);
  });
}

void bind_pencil(py::module_& module) {
  module.def("classify", [](const Surface& surface) {
    const Quadric quadric = quadric_of(surface);
    return without_gil([&] {
      const Inertia inertia = quadric.inertia();
      return std::tuple(name(quadric.euclidean_class()), inertia.positive, inertia.negative);
    });
  });
  module.def("pencil_type", [](const Surface& a, const Surface& b) {
    return without_gil([&] { return name(pencil_type(quadric_of(a), quadric_of(b))); });
  });
  module.def("degenerate_members", [](const Surface& a, const Surface& b) -> py::object {
    const auto members = without_gil([&] { return degenerate_members(quadric_of(a), quadric_of(b)); });
    if (!members) return py::none();
    return listed(*members, [](const DegenerateMember& member) {
      return py::make_tuple(member.mu, member.lambda, member.multiplicity, member.rank,
                            std::pair(member.inertia.positive, member.inertia.negative), from_quadric(member.quadric));
    });
  });
  module.def("factor_planes", [](const Surface& surface) -> py::object {
    const auto planes = without_gil([&] { return factor_planes(quadric_of(surface)); });
    if (!planes) return py::none();
    return listed(*planes, [](const Plane& plane) { return py::make_tuple(plane.point, plane.normal); });
  });
}

}  // namespace

void bind_algebra(py::module_& module) {
  bind_exact(module);
  bind_pencil(module);
  py::class_<ImplicitPatch>(module, "ImplicitPatch")
      .def(py::init([](const Surface& surface) {
        const auto* patch = surface.get_if<NurbsSurface>();
        if (patch == nullptr) throw InvalidInput("patch", "must be a NURBS patch");
        return ImplicitPatch(*patch);
      }))
      .def("matrix",
           [](const ImplicitPatch& form, const Vector3& point) { return Eigen::MatrixXd(form.matrix(point)); })
      .def("base_points", &ImplicitPatch::base_points)
      .def("invert", &ImplicitPatch::invert)
      .def("contains", &ImplicitPatch::contains)
      .def("polynomial", [](const ImplicitPatch& form) -> py::object {
        const std::optional<std::vector<Monomial>> terms = form.polynomial();
        if (!terms) return py::none();
        return listed(*terms, [](const Monomial& term) { return std::pair(term.powers, term.coefficient); });
      });
}

}  // namespace segre::python
