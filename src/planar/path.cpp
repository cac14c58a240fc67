#include "planar/internals.hpp"
#include "segre/planar_path.hpp"

namespace segre {

using namespace detail;

PathBranch detail::in_space(const planar::Branch& branch) {
  const Vector3 origin = in_space(branch.origin);
  const Vector3 axis = in_space(branch.axis);
  const Vector3 up = Vector3::UnitZ();
  const auto [a, b] = branch.radii;
  if (branch.kind == planar::BranchKind::point) throw InvalidInput("conic", "is a single point, and no curve");
  if (branch.kind == planar::BranchKind::line) return {Curve(Line{origin, axis})};
  if (branch.kind == planar::BranchKind::circle) return {Curve(Circle{origin, up, axis, a})};
  if (branch.kind == planar::BranchKind::parabola) return {Curve(Parabola{origin, up, axis, a})};
  if (branch.kind == planar::BranchKind::hyperbola) return {Curve(Hyperbola{origin, up, axis, a, b})};
  if (a >= b) return {Curve(Ellipse{origin, up, axis, a, b})};
  return {Curve(Ellipse{origin, up, cross(up, axis), b, a}), pi / 2};
}

namespace planar {
namespace {

Spline spline_of(const BezierCurve& curve) {
  Spline spline{
      curve.degree(), std::vector<double>(curve.nodes().size(), 0), {curve.nodes().begin(), curve.nodes().end()}};
  spline.knots.resize(2 * curve.nodes().size(), 1);
  return spline;
}

}  // namespace

Path::Path(const Spline& spline) {
  NurbsCurve lifted{spline.degree, spline.knots, {}, spline.weights};
  for (const Vector2& point : spline.points) lifted.points.push_back(in_space(point));
  branches_.push_back({segre::Curve(lifted)});
}

Path::Path(const BezierCurve& curve) : Path(spline_of(curve)) {}

Path::Path(const Curve& curve) {
  for (const Branch& branch : curve.branches()) branches_.push_back(in_space(branch));
}

Path Path::trimmed(double first, double last) const {
  if (branches_.size() != 1) throw InvalidInput("range", "needs a curve that has one branch");
  Path arc = *this;
  const auto& [curve, shift] = branches_[0];
  arc.branches_[0].curve = curve.trimmed(first - shift, last - shift);
  return arc;
}

Vector2 Path::point(double t, std::size_t branch) const {
  if (branch >= branches_.size()) throw InvalidInput("branch", "must be less than the number of branches");
  return branches_[branch].curve.point(t - branches_[branch].shift).head<2>();
}

}  // namespace planar
}  // namespace segre
