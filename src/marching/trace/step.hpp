// One step of a traced curve, in space and in the parameters of both surfaces.
#pragma once

#include "marching/pair.hpp"

namespace segre::detail {

struct Station {
  Site site;
  Derivatives knot;
};

/// The length of the circular arc with the same chord and the same turn.
inline double length_between(const Derivatives& start, const Derivatives& end) {
  const double turn = (end.first - start.first).squaredNorm();
  return (end.point - start.point).norm() * (1 + turn / 24 * (1 + turn * 9 / 80));
}

/// The quintic between two stations, and the cubics that follow it in the parameters of the surfaces. A share above 1
/// extrapolates them.
class Step {
 public:
  Step(const Station& from, const Station& to)
      : length(length_between(from.knot, to.knot)), start_(from.knot), end_(to.knot) {
    for (const std::size_t i : {0, 1}) {
      if (!from.site.on[i].has_parameters() && !to.site.on[i].has_parameters()) {
        images_[i] = {from.site.on[i].uv, {0, 0}, {0, 0}, {0, 0}};
        continue;
      }
      const auto rate = [&](const Station& at) -> Vector2 {
        const std::array<Vector3, 2>& dual = at.site.on[i].dual;
        return length * Vector2(dual[0].dot(at.knot.first), dual[1].dot(at.knot.first));
      };
      Image& image = images_[i] = {from.site.on[i].uv, rate(from), rate(to), to.site.on[i].uv - from.site.on[i].uv};
      // Across a seam the parameter jumps, and the trapezoid rule gives its change.
      const Vector2 trapezoid = (image.early + image.late) / 2;
      if (!((image.change - trapezoid).norm() <= trapezoid.norm() / 2)) image.change = trapezoid;
    }
  }

  [[nodiscard]] Vector3 point(double s) const {
    const double r = 1 - s;
    const double early = length * s * r * r * r;
    const double late = length * r * s * s * s;
    return start_.point + (s * s * s * (1 + 3 * r * (1 + 2 * r)) * (end_.point - start_.point) +
                           early * ((1 + 3 * s) * start_.first + length * s / 2 * start_.second) -
                           late * ((1 + 3 * r) * end_.first - length * r / 2 * end_.second));
  }

  [[nodiscard]] Vector2 parameters(std::size_t sheet, double s) const {
    const Image& image = images_[sheet];
    return image.start + s * (s * (3 - 2 * s) * image.change + (1 - s) * ((1 - s) * image.early - s * image.late));
  }

  /// The share at which a parameter turns back, if the cubic's control points are not all within `room`.
  [[nodiscard]] std::optional<double> turn_beyond(std::size_t sheet, int axis, const Interval& room) const {
    const Image& image = images_[sheet];
    const double early = image.early[axis];
    const double late = image.late[axis];
    if (!(early * late < 0)) return std::nullopt;
    const auto [low, high] = std::minmax({early / 3, image.change[axis] - late / 3});
    if (image.start[axis] + low > room.first && image.start[axis] + high < room.second) return std::nullopt;
    return early / (early - late);
  }

  double length;

 private:
  struct Image {
    Vector2 start;
    Vector2 early;
    Vector2 late;
    Vector2 change;
  };

  Derivatives start_;
  Derivatives end_;
  std::array<Image, 2> images_;
};

}  // namespace segre::detail
