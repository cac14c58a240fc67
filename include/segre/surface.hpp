// The surfaces that can be intersected. Directions need not be unit vectors.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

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

/// If the minor radius is the larger, it has both sheets.
struct Torus {
  Vector3 center{0, 0, 0};
  Vector3 axis{0, 0, 1};
  double major_radius = 0;
  double minor_radius = 0;
};

/// A rational B-spline patch. It is bounded, and may be closed or have sides that are one point.
struct NurbsSurface {
  std::array<int, 2> degree{1, 1};
  /// With repeats. They need not be clamped.
  std::vector<double> knots_u{};
  std::vector<double> knots_v{};
  /// points[i][j], with i along u.
  std::vector<std::vector<Vector3>> points{};
  /// Positive; empty if all are 1.
  std::vector<std::vector<double>> weights{};
};

inline constexpr std::size_t max_control_points = 1'000'000;

struct SurfacePoint {
  Vector3 point{0, 0, 0};
  Vector3 du{0, 0, 0};
  Vector3 dv{0, 0, 0};
};

/// A smooth function over a rectangle. Each call that takes it samples it anew, from the calling thread, until a patch
/// fits within a share of the tolerance. What the function throws is passed on.
struct ParametricSurface {
  std::function<SurfacePoint(double u, double v)> evaluate{};
  Interval u{0, 1};
  Interval v{0, 1};
};

namespace detail {

class Patch;

enum class Shape { plane, sphere, cylinder, cone, general, torus, patch };

/// A plane, natural quadric or torus, ready for the closed forms. Not part of the API.
struct Natural {
  Shape shape = Shape::general;
  bool one_nappe = false;
  Vector3 point{0, 0, 0};
  Vector3 axis{0, 0, 0};  // Unit; a plane's normal.
  double radius = 0;      // A torus's minor one.
  double major = 0;
  double cosine = 1;  // Of the half-angle.
  double sine = 0;
  double magnitude = 0;  // Of the largest number given, which sets the rounding.
};

/// What a Surface holds. Not part of the API.
struct SurfaceData {
  Natural natural;
  std::variant<Plane, Sphere, Cylinder, Cone, Quadric, Torus, std::shared_ptr<const NurbsSurface>,
               std::shared_ptr<const ParametricSurface>>
      given;
  /// A NurbsSurface, cut into Bézier patches.
  std::shared_ptr<const Patch> patch{};
  /// Set when the fields were given as rationals.
  std::shared_ptr<const ExactMatrix> exact{};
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
  Surface(const Torus& torus);
  Surface(const NurbsSurface& patch);
  Surface(const ParametricSurface& function);

  /// The surface as it was given, or null if it is not a T.
  template <class T>
  [[nodiscard]] const T* get_if() const {
    if constexpr (std::is_same_v<T, NurbsSurface> || std::is_same_v<T, ParametricSurface>) {
      const auto* shared = std::get_if<std::shared_ptr<const T>>(&data_.given);
      return shared != nullptr ? shared->get() : nullptr;
    } else {
      return std::get_if<T>(&data_.given);
    }
  }

  /// Null for a torus or a patch. A plane's quadric is its linear equation. It is exact,
  /// but for the square of the tangent of a cone's half-angle, which is rounded to 50 bits.
  [[nodiscard]] std::optional<Quadric> quadric() const;

  /// The image under x -> transform x. A similarity keeps the type; other maps turn a quadric into a Quadric, and a
  /// torus is refused. A patch takes any affine map.
  [[nodiscard]] Surface transformed(const Matrix4& transform) const;

  // These are not part of the API.
  Surface(detail::Unchecked /*tag*/, detail::SurfaceData data) : data_(std::move(data)) {}
  friend const detail::SurfaceData& internals(const Surface& surface) { return surface.data_; }

 private:
  detail::SurfaceData data_;
};

}  // namespace segre
