#include "geometry/clip_answer.hpp"

#include "geometry/curves/crossings.hpp"
#include "geometry/curves/evaluate.hpp"

namespace segre::detail {
namespace {

/// A sphere has no real point at infinity, and a cylinder's is on no other cylinder that it meets in a loop, nor on a
/// cone that has no ruling along its axis.
bool loops_are_bounded(const Natural& a, const Natural& b) {
  constexpr double plain_difference = 1e-3;
  if (a.shape != Shape::cylinder) return a.shape == Shape::sphere;
  return b.shape == Shape::cylinder ||
         (b.shape == Shape::cone && abs(abs(a.axis.dot(b.axis)) - b.cosine) > plain_difference);
}

void split_at_poles(decltype(Intersection::curves)& curves) {
  for (std::size_t i = curves.size(); i-- > 0;) {
    const Loop* loop = loop_of(curves[i]);
    if (loop == nullptr || !curves[i].closed()) continue;
    const Parameters poles = poles_of(*loop);
    for (std::size_t k = 1; k < poles.size(); ++k) set_poles(curves.emplace_back(curves[i]), {poles[k - 1], poles[k]});
    if (!poles.empty()) set_poles(curves[i], {poles.back() - period_of(*loop), poles.front()});
  }
}

}  // namespace

void clip_answer(const Natural& a, const Natural& b, const ClipPlanes& planes, Intersection& out) {
  if (out.coincident && planes.others.size() == 2 && a.axis.dot(b.axis) < 0) {
    out.coincident = false;
    add_point(out, a.point);
  }
  if (out.curves.empty()) return;
  if (planes.box == nullptr && !loops_are_bounded(a, b)) split_at_poles(out.curves);
  if (planes.box != nullptr || !planes.others.empty()) clip(out.curves, planes);
}

}  // namespace segre::detail
