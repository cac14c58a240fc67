// Points that are the same but for rounding get one number.
#pragma once

#include <map>

#include "geometry/boxes.hpp"
#include "plot/drawing.hpp"

namespace segre::plot {

class Welder {
 public:
  /// For points in a box.
  explicit Welder(const Box& box)
      : origin_(box.low), step_(detail::diagonal(box) > 0 ? share * detail::diagonal(box) : 1) {}

  /// The numbers of a chain's points, without repeats in a row.
  std::vector<std::size_t> numbers(const Chain& chain) {
    std::vector<std::size_t> found;
    for (const Vector3& x : chain) {
      // Round coordinates keep clear of the lattice's walls.
      const Eigen::Array3d cell = ((x - origin_).array() / step_ + std::numbers::egamma).floor();
      const auto [place, fresh] = known_.try_emplace({cell.x(), cell.y(), cell.z()}, points.size());
      if (fresh) points.push_back(x);
      if (found.empty() || found.back() != place->second) found.push_back(place->second);
    }
    return found;
  }

  Chain points;

 private:
  static constexpr double share = 1e-7;

  Vector3 origin_;
  double step_;
  std::map<std::array<double, 3>, std::size_t> known_;
};

inline Box box_of(const std::vector<Chain>& chains) {
  Box box = detail::empty_box();
  for (const Chain& chain : chains) {
    for (const Vector3& x : chain) detail::include(box, x);
  }
  return box;
}

}  // namespace segre::plot
