#include "support.hpp"

#include <set>

namespace segre::test {
namespace {

Vector3 nearest_in(const Intersection& answer, const Vector3& x) {
  std::vector<Vector3> candidates{Vector3::Constant(std::numeric_limits<double>::infinity())};
  for (const Curve& curve : answer.curves) candidates.push_back(curve.point(curve.nearest_parameter(x)));
  for (const Point& point : answer.points) candidates.push_back(point.position);
  return std::ranges::min(candidates, {}, [&](const Vector3& y) { return (y - x).norm(); });
}

double to_answer(const Intersection& answer, const Vector3& x) { return (nearest_in(answer, x) - x).norm(); }

std::string joined(const auto& words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

std::string counted(std::string_view kind, int multiplicity) {
  return std::string(kind) + (multiplicity > 1 ? "*" + std::to_string(multiplicity) : "");
}

}  // namespace

Vector3 Random::vector(double size) {
  return Vector3::NullaryExpr([&] { return uniform(-size, size); });
}

Matrix4 Random::similarity(double scale, double offset) {
  const Vector3 axis = vector().normalized();
  Matrix4 transform = Matrix4::Identity();
  transform.topLeftCorner<3, 3>() = scale * Eigen::AngleAxisd(uniform(0, 6), axis).toRotationMatrix();
  transform.topRightCorner<3, 1>() = vector(offset);
  return transform;
}

Matrix4 Random::collineation() {
  for (;;) {
    Matrix4 transform = Matrix4::NullaryExpr([&] { return static_cast<double>(integer(-3, 3)); });
    if (std::abs(transform.determinant()) > 60) return transform;
  }
}

std::string curve_kinds(const Intersection& answer) {
  std::multiset<std::string> kinds;
  for (const Curve& curve : answer.curves) kinds.insert(counted(name(curve.kind()), curve.multiplicity()));
  if (answer.coincident) kinds.insert("surface");
  return joined(kinds);
}

std::string point_kinds(const Intersection& answer) {
  std::multiset<std::string> kinds;
  for (const Point& point : answer.points) kinds.emplace(name(point.kind));
  return joined(kinds);
}

std::string families(const Intersection& answer) {
  std::set<std::string> kinds;
  for (const Curve& curve : answer.curves) {
    const bool conic = curve.kind() >= CurveKind::circle && curve.kind() <= CurveKind::hyperbola;
    kinds.insert(counted(conic ? "conic" : name(curve.kind()), curve.multiplicity()));
  }
  if (answer.coincident) kinds.insert("surface");
  return joined(kinds);
}

double separation(const Intersection& first, const Intersection& second) {
  double worst = 0;
  for (const auto& [from, to] : {std::pair(&first, &second), {&second, &first}}) {
    for (const Point& point : from->points) worst = std::max(worst, to_answer(*to, point.position));
    for (const Curve& curve : from->curves) {
      for (const double share : {0.0, 0.3, 0.7, 1.0}) {
        worst =
            std::max(worst, to_answer(*to, curve.point(std::lerp(curve.domain().first, curve.domain().second, share))));
      }
    }
  }
  return worst;
}

}  // namespace segre::test
