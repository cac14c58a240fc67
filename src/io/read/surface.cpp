#include "geometry/surfaces/rational_surface.hpp"
#include "io/read/fields.hpp"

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
  const auto half_angle = fields.scalar<double>("half_angle");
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

}  // namespace

Surface read_surface(const Json& object, bool exact) {
  const std::string name = type_of(object);
  if (name == "plane") return read_plane({object, {"type", "point", "normal", "offset"}}, exact);
  if (name == "sphere") return read_sphere({object, {"type", "center", "centre", "radius"}}, exact);
  if (name == "cylinder") return read_cylinder({object, {"type", "point", "axis", "radius"}}, exact);
  if (name == "cone") return read_cone({object, {"type", "apex", "axis", "half_angle", "nappes"}}, exact);
  if (name == "quadric") return read_quadric({object, {"type", "coefficients", "matrix", "equation"}});
  if (name == "torus")
    return read_torus({object, {"type", "center", "centre", "axis", "major_radius", "minor_radius"}});
  if (name == "nurbs") return read_nurbs({object, {"type", "degree", "knots_u", "knots_v", "points", "weights"}});
  throw InvalidInput("type",
                     shown(object["type"]) + " is not a type of surface; " +
                         suggestion(name, {"plane", "sphere", "cylinder", "cone", "quadric", "torus", "nurbs"}));
}

}  // namespace segre::io
