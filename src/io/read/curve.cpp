#include "geometry/internals.hpp"
#include "io/read/fields.hpp"
#include "io/write/answer.hpp"

namespace segre::io {
namespace {

using detail::curve_of;
using detail::set_poles;

Vector4 homogeneous(const Json& value, const char* field) { return detail::to_eigen(numbers<double, 4>(value, field)); }

template <class Read>
auto form(const Fields& fields, const char* field, Read read) {
  const auto all = items(fields[field], field, read);
  if (all.empty() || all.size() > 5) throw InvalidInput(field, "must have 1 to 5 coefficients");
  BinaryForm<typename decltype(all)::value_type> result;
  result.append(all);
  return result;
}

/// A null end is infinite.
Interval range_of(const Json& value, const char* field) {
  const Json& ends = list(value, 2, field, "numbers");
  return {ends[0].is_null() ? -detail::infinity : number<double>(ends[0], field),
          ends[1].is_null() ? detail::infinity : number<double>(ends[1], field)};
}

/// A saved conic keeps every bit; any other has its directions normalised.
template <class Conic>
Curve conic(const Fields& fields, const Conic& given) {
  Curve checked(given);
  if (fields.find("domain") == nullptr) return checked;
  return {detail::Unchecked{},
          given,
          checked.kind(),
          fields.find("vertex") != nullptr ? fields.rounded("vertex") : checked.point(0),
          checked.domain(),
          checked.closed(),
          1};
}

detail::Loop read_loop(const Fields& fields) {
  const Vector3 origin = fields.rounded("origin");
  if (fields["form"] == "rational") return RationalCurve{origin, form(fields, "coefficients", homogeneous)};
  if (fields["form"] == "pieces") {
    PiecewiseCurve curve{origin, items(fields["pieces"], "pieces", [](const Json& piece, const char* field) {
                           return items(piece, field, homogeneous);
                         })};
    if (curve.pieces.empty() || std::ranges::any_of(curve.pieces, [](const auto& piece) { return piece.empty(); }))
      throw InvalidInput("pieces", "must not be empty");
    return curve;
  }
  SmoothQuartic curve{origin,
                      form(fields, "first", homogeneous),
                      form(fields, "second", homogeneous),
                      form(fields, "a", number<double>),
                      form(fields, "b", number<double>),
                      form(fields, "c", number<double>)};
  if (fields.find("middle") != nullptr)
    curve.turns = {fields.scalar<double>("middle"), fields.scalar<double>("half_width"),
                   form(fields, "cofactor", number<double>)};
  if (fields.find("sign") != nullptr) curve.sign = whole(fields["sign"], "sign");
  return curve;
}

Curve whole_curve(const Fields& fields) {
  int index = 0;
  while (index <= static_cast<int>(CurveKind::spline) && fields["kind"] != name(static_cast<CurveKind>(index))) ++index;
  const auto kind = static_cast<CurveKind>(index);
  if (kind > CurveKind::spline) throw InvalidInput("kind", shown(fields["kind"]) + " is not a kind of curve");
  if (fields.find("form") != nullptr) return curve_of(read_loop(fields), kind);
  const auto at = [&](const char* field) { return fields.rounded(field); };
  const auto size = [&](const char* field) { return fields.scalar<double>(field); };
  if (kind == CurveKind::line) return conic(fields, Line{at("point"), at("direction")});
  if (kind == CurveKind::circle) return conic(fields, Circle{at("center"), at("normal"), at("x_axis"), size("radius")});
  if (kind == CurveKind::ellipse)
    return conic(fields,
                 Ellipse{at("center"), at("normal"), at("major_axis"), size("major_radius"), size("minor_radius")});
  if (kind == CurveKind::parabola)
    return conic(fields, Parabola{at("vertex"), at("normal"), at("axis"), size("focal_length")});
  if (kind == CurveKind::hyperbola)
    return conic(fields,
                 Hyperbola{at("center"), at("normal"), at("major_axis"), size("major_radius"), size("minor_radius")});
  const Json* weights = fields.find("weights");
  return Curve(NurbsCurve{whole(fields["degree"], "degree"), reals(fields["knots"], "knots"),
                          items(fields["points"], "points", vector),
                          weights != nullptr ? reals(*weights, "weights") : std::vector<double>(),
                          fields.find("periodic") != nullptr && fields["periodic"] == true});
}

}  // namespace

Curve read_curve(const std::string& json) {
  std::string id;
  const Json object = parse({json}, id);
  return within(object, "curve", [](const Json& part) {
    const Fields fields(part, {"kind",
                               "closed",
                               "multiplicity",
                               "tangent",
                               "domain",
                               "point",
                               "direction",
                               "center",
                               "normal",
                               "x_axis",
                               "radius",
                               "major_axis",
                               "major_radius",
                               "minor_radius",
                               "vertex",
                               "axis",
                               "focal_length",
                               "form",
                               "origin",
                               "coefficients",
                               "first",
                               "second",
                               "a",
                               "b",
                               "c",
                               "middle",
                               "half_width",
                               "cofactor",
                               "sign",
                               "pieces",
                               "poles",
                               "degree",
                               "knots",
                               "points",
                               "weights",
                               "periodic",
                               "polyline",
                               "nurbs",
                               "parameter_curves"});
    Curve curve = whole_curve(fields);
    if (const Json* poles = fields.find("poles"); poles != nullptr && fields.find("form") != nullptr)
      set_poles(curve, range_of(*poles, "poles"));
    if (const Json* domain = fields.find("domain");
        domain != nullptr && (fields.find("closed") == nullptr || fields["closed"] != true)) {
      const Interval range = range_of(*domain, "domain");
      curve = curve.trimmed(range.first, range.second);
    }
    if (const Json* multiplicity = fields.find("multiplicity"))
      internals(curve).multiplicity = whole(*multiplicity, "multiplicity");
    return curve;
  });
}

}  // namespace segre::io
