#include "io/read/fields.hpp"
#include "planar/internals.hpp"

namespace segre::io {
namespace {

using detail::exact_bezier_curve;
using detail::exact_bezier_triangle;
using detail::ExactNode;
using detail::planar_conic;
using detail::rational_conic;
using planar::BranchKind;

const Names planar_types{"line",  "circle",       "ellipse",         "parabola", "hyperbola",
                         "conic", "bezier_curve", "bezier_triangle", "spline"};

ExactNode pair_of(const Json& value, const char* field) { return numbers<Fraction, 2>(value, field); }

planar::Curve read_central(const Fields& fields, BranchKind kind) {
  const char* center = fields.one_of({"center", "centre"});
  if (kind == BranchKind::circle) {
    const auto radius = fields.scalar<Fraction>("radius");
    return rational_conic(kind, pair_of(fields[center], center), {{Fraction{1}, Fraction{}}}, {{radius, radius}});
  }
  return rational_conic(kind, pair_of(fields[center], center), pair_of(fields["major_axis"], "major_axis"),
                        {{fields.scalar<Fraction>("major_radius"), fields.scalar<Fraction>("minor_radius")}});
}

planar::Curve read_conic(const Fields& fields) {
  if (fields.one_of({"coefficients", "equation"}) == std::string_view("equation")) {
    const Quadric equation = read_equation(fields["equation"]);
    for (const std::size_t with_z : {2, 5, 7, 8}) {
      if (sign(detail::ExactMatrix::of(equation).coefficients()[with_z]) != 0)
        throw InvalidInput("equation", "must not have z in it");
    }
    return planar_conic(equation);
  }
  const auto c = numbers<Fraction, 6>(fields["coefficients"], "coefficients");
  return planar_conic(
      detail::ExactMatrix::of(detail::ExactCoefficients{{c[0], c[1], {}, c[2], c[3], {}, c[4], {}, {}, c[5]}})
          .quadric());
}

planar::Path read_planar_spline(const Fields& fields) {
  const auto point = [](const Json& value, const char* field) {
    return Vector2(numbers<double, 2>(value, field).data());
  };
  const Json* weights = fields.find("weights");
  return planar::Path(planar::Spline{whole(fields["degree"], "degree"), reals(fields["knots"], "knots"),
                                     items(fields["points"], "points", point),
                                     weights != nullptr ? reals(*weights, "weights") : std::vector<double>()});
}

planar::Path path_of(const PlanarShape& shape, const char* field) {
  if (const auto* curve = std::get_if<planar::Curve>(&shape)) return planar::Path(*curve);
  if (const auto* curve = std::get_if<planar::BezierCurve>(&shape)) return planar::Path(*curve);
  if (const auto* path = std::get_if<planar::Path>(&shape)) return *path;
  throw InvalidInput(field, "a bezier_triangle cannot be intersected with a curve, or be trimmed");
}

PlanarShape read_untrimmed(const Json& object) {
  const std::string type = type_of(object);
  if (type == "spline") return read_planar_spline({object, {"type", "degree", "knots", "points", "weights"}});
  if (type == "line") {
    const Fields fields(object, {"type", "point", "direction"});
    return rational_conic(BranchKind::line, pair_of(fields["point"], "point"),
                          pair_of(fields["direction"], "direction"), {});
  }
  if (type == "parabola") {
    const Fields fields(object, {"type", "vertex", "axis", "focal_length"});
    const auto focal_length = fields.scalar<Fraction>("focal_length");
    return rational_conic(BranchKind::parabola, pair_of(fields["vertex"], "vertex"), pair_of(fields["axis"], "axis"),
                          {{focal_length, focal_length}});
  }
  if (type == "circle") return read_central({object, {"type", "center", "centre", "radius"}}, BranchKind::circle);
  if (type == "ellipse" || type == "hyperbola")
    return read_central({object, {"type", "center", "centre", "major_axis", "major_radius", "minor_radius"}},
                        type == "ellipse" ? BranchKind::ellipse : BranchKind::hyperbola);
  if (type == "conic") return read_conic({object, {"type", "coefficients", "equation"}});
  if (!is_planar(type))
    throw InvalidInput("type", shown(object["type"]) + " is not a planar type; " + suggestion(type, planar_types));
  std::vector<ExactNode> nodes = items(Fields(object, {"type", "nodes"})["nodes"], "nodes", pair_of);
  if (type == "bezier_curve") return exact_bezier_curve(std::move(nodes));
  return exact_bezier_triangle(nodes);
}

}  // namespace

bool is_planar(const std::string& type) { return std::ranges::find(planar_types, type) != planar_types.end(); }

PlanarShape read_planar(const Json& object) {
  if (!object.contains("range")) return read_untrimmed(object);
  Json own = object;
  own.erase("range");
  const auto range = numbers<double, 2>(object["range"], "range");
  return path_of(read_untrimmed(own), "range").trimmed(range[0], range[1]);
}

PlanarJob planar_job(PlanarShape a, std::optional<PlanarShape> b, const planar::Options& options) {
  if (b && a.index() == b->index()) return {std::move(a), std::move(b), options};
  if (!b && !std::holds_alternative<planar::BezierCurve>(a) && !std::holds_alternative<planar::Path>(a))
    throw InvalidInput("b", "is missing");
  return {path_of(a, "b.type"), b ? std::optional<PlanarShape>(path_of(*b, "b.type")) : std::nullopt, options};
}

}  // namespace segre::io
