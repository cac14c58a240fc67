// Curves that no single formula in double can follow, turned into pieces that it can.
#pragma once

#include <optional>
#include <vector>

#include "algebra/wide.hpp"
#include "geometry/vectors.hpp"

namespace segre::detail {

/// middle ± spread √discriminant; without a discriminant, the rational curve `middle`.
struct WideCurve {
  MovingPoint<Wide> middle;
  MovingPoint<Wide> spread{};
  Form<Wide> discriminant{};
  /// These vanish where the curve meets two generic planes.
  Tuple<Form<Wide>, 2> guides{};
  long precision = 0;
};

/// The real loops, to rounding. Null if the pieces do not join up, which means that the precision was too low.
std::optional<std::vector<PiecewiseCurve>> in_pieces(const WideCurve& curve, const Frame& frame);

}  // namespace segre::detail
