// From points to the parameters of an OpenCASCADE surface whose parameters segre's own surface does not share.
#pragma once

#include "geom.hpp"
#include "segre/surface_map.hpp"

namespace segre::occ {

class Inverse {
 public:
  /// A bounded part of a surface. A direction in which it closes has its period, and any other has 0.
  struct Domain {
    Handle(Geom_Surface) surface;
    Rectangle range;
    std::array<double, 2> periods;

    /// Into the range, by whole periods where it closes.
    [[nodiscard]] Vector2 reduced(Vector2 uv) const;
    [[nodiscard]] double distance(const Vector2& uv, const Vector3& x) const {
      return (point_at(surface, reduced(uv)) - x).norm();
    }
  };

  struct Foot {
    Vector2 uv{0, 0};
    double distance = HUGE_VAL;
    std::size_t sheet = 0;
  };

  explicit Inverse(Domain domain) : domain_(std::move(domain)) {}
  virtual ~Inverse() = default;

  /// The nearest point in the range; on the first sheet that comes within `enough`, if one does.
  [[nodiscard]] virtual Foot nearest(const Vector3& x, double enough) const = 0;

  /// The nearest point on one sheet, continued from an estimate and across seams.
  [[nodiscard]] virtual Vector2 follow(const Vector3& x, const Vector2& near, std::size_t sheet) const = 0;

  /// Parts of the surface, between poles and folds, that may cover each other.
  [[nodiscard]] virtual std::size_t sheets() const { return 1; }

  [[nodiscard]] std::vector<ParameterCurve> images(const Curve& curve, double tolerance) const;

 protected:
  Domain domain_;
  std::vector<Vector3> poles_;
};

/// Takes a step of Gauss and Newton, halved until it gets nearer, for as long as one does. `step` gives it for a value,
/// and `allowed` holds a value to its range.
template <class Value, class Step, class Distance, class Allowed>
Value descend(Value value, Step step, Distance distance, Allowed allowed) {
  // Beside a fold each step only halves the error, and a double has 53 bits.
  constexpr int most_halvings = 53;
  double least = distance(value);
  for (int count = 0; count < 2 * most_halvings && least > 0; ++count) {
    Value change = step(value);
    int halvings = 0;
    for (; halvings < most_halvings; ++halvings, change /= 2) {
      const Value next = allowed(value + change);
      if (next == value) return value;
      if (const double reached = distance(next); reached < least) {
        least = reached;
        value = next;
        break;
      }
    }
    if (halvings == most_halvings) break;
  }
  return value;
}

/// For an extrusion or a revolution, by a search along its profile.
std::unique_ptr<Inverse> swept_inverse(const Inverse::Domain& domain);

/// For any surface, from a grid of samples.
std::unique_ptr<Inverse> sampled_inverse(const Inverse::Domain& domain);

}  // namespace segre::occ
