// The surfaces that can be intersected. Directions need not be unit vectors.
#pragma once

#include <memory>
#include <optional>
#include <variant>

#include "segre/quadric.hpp"
#include "segre/types.hpp"

namespace segre {

struct Plane {
  Vector3 point{0, 0, 0};
  Vector3 normal{0, 0, 1};
};

struct Sphere {
  Vector3 center{0, 0, 0};
  double radius = 0;
};

struct Cylinder {
  Vector3 point{0, 0, 0};
  Vector3 axis{0, 0, 1};
  double radius = 0;
};

struct Cone {
  Vector3 apex{0, 0, 0};
  Vector3 axis{0, 0, 1};
  double half_angle = 0;  ///< In radians, between 0 and π/2.
  int nappes = 2;         ///< 1 keeps only the nappe that the axis points into.
};

namespace detail {

enum class Shape { plane, sphere, cylinder, cone, general };

/// A plane or natural quadric, ready for the closed forms. Not part of the API.
struct Natural {
  Shape shape = Shape::general;
  bool one_nappe = false;
  Vector3 point{0, 0, 0};
  Vector3 axis{0, 0, 0};  // Unit; a plane's normal.
  double radius = 0;
  double cosine = 1;  // Of the half-angle.
  double sine = 0;
  double magnitude = 0;  // Of the largest number given, which sets the rounding.
};

}  // namespace detail

/// Any surface, as an immutable value that has been checked: the constructors throw InvalidInput.
class SEGRE_API Surface {
 public:
  Surface(const Plane& plane);
  Surface(const Sphere& sphere);
  Surface(const Cylinder& cylinder);
  Surface(const Cone& cone);
  Surface(const Quadric& quadric);

  /// The surface as it was given, or null if it is not a T.
  template <class T>
  [[nodiscard]] const T* get_if() const {
    return std::get_if<T>(&given_);
  }

  /// The quadric that the surface lies on; every surface above has one. A plane's is its linear equation. It is exact,
  /// but for the square of the tangent of a cone's half-angle, which is rounded to 50 bits.
  [[nodiscard]] std::optional<Quadric> quadric() const;

  /// The image under x -> transform x. A similarity keeps the type; other maps give a Quadric.
  [[nodiscard]] Surface transformed(const Matrix4& transform) const;

 private:
  friend struct detail::Access;

  detail::Natural natural_;
  std::variant<Plane, Sphere, Cylinder, Cone, Quadric> given_;
  std::shared_ptr<const detail::ExactMatrix> exact_;  // Set when the fields were given as rationals.
};

}  // namespace segre
