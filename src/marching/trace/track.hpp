// A traced curve, before it becomes a spline.
#pragma once

#include "marching/trace/known.hpp"

namespace segre::detail {

/// The reflection in a plane.
struct Mirror {
  Vector3 point;
  Vector3 normal;

  /// Of a knot, on a curve that runs the other way.
  [[nodiscard]] Derivatives image(const Derivatives& knot) const {
    const auto part = [&](const Vector3& v) -> Vector3 { return 2 * normal.dot(v) * normal; };
    return {knot.point - part(knot.point - point), part(knot.first) - knot.first, knot.second - part(knot.second)};
  }
};

/// A curve by its length: points with their unit tangents and their curvatures.
struct Track {
  enum class Stop { closed, border, faded, known, lost };

  struct End {
    Site site;
    Stop stop = Stop::border;
    /// The junction that it runs into.
    std::optional<std::size_t> junction{};
  };

  std::vector<Derivatives> knots;
  std::array<End, 2> ends;
  bool tangent = false;
  /// Along a valley, at each knot: the rate at which the gap grows.
  std::vector<double> slopes{};
  /// How far inside the borders it gets.
  double depth = 0;

  [[nodiscard]] bool closed() const { return ends[1].stop == Stop::closed; }
  [[nodiscard]] double length() const;
  void reverse();

  /// A quintic spline that is twice differentiable. There must be two knots at least.
  [[nodiscard]] Path path() const;
};

/// The span between two knots, whose range starts at `from` and is its length.
HermiteSpan span_between(const Derivatives& start, const Derivatives& end, double from = 0);

}  // namespace segre::detail
