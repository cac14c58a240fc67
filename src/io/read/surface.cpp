#include "geometry/surfaces/rational_surface.hpp"
#include "io/read/fields.hpp"
#include "segre/nurbs.hpp"

namespace segre::io {
namespace {

Surface read_plane(const Fields& fields, bool exact) {
  if (fields.one_of({"point", "offset"}) == std::string_view("offset"))
    return rational_plane(fields.exact("normal"), fields.scalar<Fraction>("offset"));
  return exact ? rational_plane(fields.exact("point"), fields.exact("normal"))
               : Surface(Plane{fields.rounded("point"), fields.rounded("normal")});
}

Surface read_sphere(const Fields& fields, bool exact) {
  const char* center = fields.one_of({"center", "centre"});
  if (exact) return rational_sphere(fields.exact(center), fields.scalar<Fraction>("radius"));
  return Sphere{fields.rounded(center), fields.scalar<double>("radius")};
}

Surface read_cylinder(const Fields& fields, bool exact) {
  if (exact) return rational_cylinder(fields.exact("point"), fields.exact("axis"), fields.scalar<Fraction>("radius"));
  return Cylinder{fields.rounded("point"), fields.rounded("axis"), fields.scalar<double>("radius")};
}

Surface read_cone(const Fields& fields, bool exact) {
  const double nappes = fields.find("nappes") != nullptr ? fields.scalar<double>("nappes") : 2;
  if (nappes != 1 && nappes != 2) throw InvalidInput("nappes", "must be 1 or 2, but is " + shown(fields["nappes"]));
  const bool degrees = fields.one_of({"half_angle", "half_angle_degrees"}) == std::string_view("half_angle_degrees");
  const auto given = fields.scalar<double>(degrees ? "half_angle_degrees" : "half_angle");
  if (degrees && !(given > 0 && given < 90)) throw InvalidInput("half_angle_degrees", "must lie between 0 and 90");
  const double half_angle = degrees ? given / 180 * std::numbers::pi : given;
  // The half-angle is checked before its tangent is taken.
  Surface cone = Cone{exact ? Vector3(0, 0, 0) : fields.rounded("apex"),
                      exact ? Vector3(0, 0, 1) : fields.rounded("axis"), half_angle, static_cast<int>(nappes)};
  if (!exact) return cone;
  return rational_cone(fields.exact("apex"), fields.exact("axis"), detail::cone_slope_squared(half_angle),
                       static_cast<int>(nappes));
}

Quadric read_quadric(const Fields& fields) {
  const std::string_view form = fields.one_of({"coefficients", "matrix", "equation"});
  if (form == "coefficients")
    return detail::ExactMatrix::of(numbers<Fraction, 10>(fields["coefficients"], "coefficients")).quadric();
  if (form == "equation") return read_equation(fields["equation"]);
  const Json& rows = list(fields["matrix"], 4, "matrix", "rows");
  detail::Matrix<Fraction> matrix;
  std::ranges::transform(rows, matrix.begin(), [](const Json& row) { return numbers<Fraction, 4>(row, "matrix"); });
  // Only doubles can be unsymmetric by rounding.
  for (const auto [i, j] : detail::coefficient_places) {
    if (!rows[i][j].is_number_float() || !rows[j][i].is_number_float() || rows[i][j] == rows[j][i]) continue;
    const auto rounded = [&](Eigen::Index row, Eigen::Index column) { return to_double(matrix[row][column]); };
    return Quadric::from_matrix(Matrix4::NullaryExpr(rounded));
  }
  return detail::rational_quadric(matrix);
}

Surface read_torus(const Fields& fields) {
  return Torus{fields.rounded(fields.one_of({"center", "centre"})), fields.rounded("axis"),
               fields.scalar<double>("major_radius"), fields.scalar<double>("minor_radius")};
}

Surface read_nurbs(const Fields& fields) {
  const Json& degree = list(fields["degree"], 2, "degree", "numbers");
  const auto row = [](const Json& value, const char* field) { return items(value, field, vector); };
  NurbsSurface patch{{whole(degree[0], "degree"), whole(degree[1], "degree")},
                     reals(fields["knots_u"], "knots_u"),
                     reals(fields["knots_v"], "knots_v"),
                     items(fields["points"], "points", row)};
  if (const Json* weights = fields.find("weights")) patch.weights = items(*weights, "weights", reals);
  return patch;
}

Surface read_whole(const Json& object, bool exact) {
  const std::string name = type_of(object);
  if (name == "plane") return read_plane({object, {"type", "point", "normal", "offset"}}, exact);
  if (name == "sphere") return read_sphere({object, {"type", "center", "centre", "radius"}}, exact);
  if (name == "cylinder") return read_cylinder({object, {"type", "point", "axis", "radius"}}, exact);
  if (name == "cone")
    return read_cone({object, {"type", "apex", "axis", "half_angle", "half_angle_degrees", "nappes"}}, exact);
  if (name == "quadric") return read_quadric({object, {"type", "coefficients", "matrix", "equation"}});
  if (name == "torus")
    return read_torus({object, {"type", "center", "centre", "axis", "major_radius", "minor_radius"}});
  if (name == "nurbs") return read_nurbs({object, {"type", "degree", "knots_u", "knots_v", "points", "weights"}});
  throw InvalidInput("type",
                     shown(object["type"]) + " is not a type of surface; " +
                         suggestion(name, {"plane", "sphere", "cylinder", "cone", "quadric", "torus", "nurbs"}));
}

Placement read_placement(const Surface& surface, const Json& x_axis) {
  // A direction that is within a degree of the axis was not meant.
  constexpr double least_sine = 0.01;
  Placement placement = default_placement(surface);
  const Vector3 given = vector(x_axis, "x_axis").stableNormalized();
  const Vector3 level = given - given.dot(placement.z_axis) * placement.z_axis;
  if (!(level.norm() > least_sine)) throw InvalidInput("x_axis", "must point across the axis or normal");
  placement.x_axis = level.normalized();
  placement.y_axis = detail::cross(placement.z_axis, placement.x_axis);
  return placement;
}

}  // namespace

Surface read_surface(const Json& object, bool exact) {
  if (!object.contains("u") && !object.contains("v") && !object.contains("x_axis")) return read_whole(object, exact);
  Json own = Json::object();
  Json part = Json::object();
  for (const auto& [key, value] : object.get_ref<const Json::object_t&>())
    (key == "u" || key == "v" || key == "x_axis" ? part : own)[key] = value;
  const Surface whole = read_whole(own, false);
  const Fields fields(part, {"u", "v", "x_axis"});
  const auto range = [&](const char* field) {
    const auto ends = numbers<double, 2>(fields[field], field);
    return Interval(ends[0], ends[1]);
  };
  if (whole.get_if<Quadric>() != nullptr)
    throw InvalidInput("u", "cannot be given for a quadric, which has no parameters");
  const Json* x_axis = fields.find("x_axis");
  if (x_axis != nullptr && whole.get_if<NurbsSurface>() != nullptr) throw InvalidInput("x_axis", "is not for a patch");
  const std::array ranges{range("u"), range("v")};
  return trimmed(whole, ranges[0], ranges[1],
                 x_axis != nullptr ? std::optional(read_placement(whole, *x_axis)) : std::nullopt);
}

}  // namespace segre::io
