// Curves as values.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include "segre/curve_geometry.hpp"
#include "segre/types.hpp"

namespace segre {

enum class CurveKind { line, circle, ellipse, parabola, hyperbola, cubic, quartic, spline };

SEGRE_API std::string_view name(CurveKind kind);

/// A point of a curve, with the first two derivatives there.
struct Derivatives {
  Vector3 point;
  Vector3 first;
  Vector3 second;
};

/// Curve::polyline() refuses to make more points than this.
inline constexpr std::size_t max_polyline_points = 10'000'000;

namespace detail {

using Loop = std::variant<RationalCurve, SmoothQuartic, PiecewiseCurve, NurbsCurve>;

struct ConicShape {
  template <class Conic>
  ConicShape(const Conic& conic, const Vector3& start) : geometry(conic) {
    vertex = start;
  }

  std::variant<Line, Circle, Ellipse, Parabola, Hyperbola> geometry;
  /// The point at t = 0, which stays accurate however far away the centre is.
  Vector3 vertex;
};

struct LoopShape {
  std::shared_ptr<const Loop> loop;
  std::optional<Interval> poles{};
};

/// What a Curve holds. Not part of the API.
struct CurveData {
  std::variant<ConicShape, LoopShape> shape;
  Interval domain;
  CurveKind kind;
  int multiplicity;
  bool closed;
};

}  // namespace detail

/// A connected curve over a domain of parameters. Copies are cheap, and may be shared between threads.
class SEGRE_API Curve {
 public:
  // The whole curve. Directions are normalised, and the axis is made square to the normal. These throw InvalidInput.
  explicit Curve(const Line& line);
  explicit Curve(const Circle& circle);
  explicit Curve(const Ellipse& ellipse);
  explicit Curve(const Parabola& parabola);
  explicit Curve(const Hyperbola& hyperbola);
  explicit Curve(const NurbsCurve& spline);

  // These are not part of the API.
  Curve(detail::Unchecked /*tag*/, detail::CurveData data) : data_(std::move(data)) {}
  template <class Conic>
  Curve(detail::Unchecked /*tag*/, const Conic& conic, CurveKind kind, const Vector3& vertex, Interval domain,
        bool closed, int multiplicity)
      : data_{decltype(data_.shape)(std::in_place_type<detail::ConicShape>, conic, vertex), domain, kind, multiplicity,
              closed} {}
  friend const detail::CurveData& internals(const Curve& curve) { return curve.data_; }
  friend detail::CurveData& internals(Curve& curve) { return curve.data_; }

  /// An arc keeps the kind of its curve.
  [[nodiscard]] CurveKind kind() const { return data_.kind; }

  /// The defining geometry, one of the types in segre/curve_geometry.hpp; null if it is not a T.
  template <class T>
  [[nodiscard]] const T* get_if() const {
    if constexpr (std::is_constructible_v<detail::Loop, T>) {
      const auto* shape = std::get_if<detail::LoopShape>(&data_.shape);
      return shape != nullptr ? std::get_if<T>(shape->loop.get()) : nullptr;
    } else {
      const auto* shape = std::get_if<detail::ConicShape>(&data_.shape);
      return shape != nullptr ? std::get_if<T>(&shape->geometry) : nullptr;
    }
  }

  /// Infinite where the curve is unbounded. An arc of a loop may run across the loop's seam.
  [[nodiscard]] Interval domain() const { return data_.domain; }

  /// A whole loop. It is periodic, and the domain is one period.
  [[nodiscard]] bool closed() const { return data_.closed; }

  /// How many times the curve counts in the intersection.
  [[nodiscard]] int multiplicity() const { return data_.multiplicity; }

  /// The surfaces touch all along the curve, or one of them is singular there.
  [[nodiscard]] bool tangent() const { return data_.multiplicity > 1; }

  /// Set for an unbounded cubic or quartic, which is the part of a loop between two poles. Its parameter t then stands
  /// for the loop's parameter first + (second − first) (1/2 + atan(t) / π).
  [[nodiscard]] std::optional<Interval> poles() const;

  [[nodiscard]] Vector3 point(double t) const;
  [[nodiscard]] Derivatives derivatives(double t) const;

  /// The points at many parameters, several at a time where the processor can. The spans must be of one size.
  void points(std::span<const double> parameters, std::span<Vector3> out) const;

  /// The parameter, within the domain, of the point nearest to `target`.
  [[nodiscard]] double nearest_parameter(const Vector3& target) const;

  /// Along the domain; infinite for an unbounded curve.
  [[nodiscard]] double length() const;

  /// The least box round the curve, with infinite sides where the curve is unbounded.
  [[nodiscard]] Box bounding_box() const;

  /// The arc over [first, last], with the same parameter. It must lie in the domain, or within one period of a loop.
  [[nodiscard]] Curve trimmed(double first, double last) const;

  /// The arcs inside a box, with the same parameter. A loop that lies inside stays closed.
  [[nodiscard]] std::vector<Curve> clipped(const Box& box) const;

  /// Points on a bounded curve, ends included, whose chords stay within `chord_error` of it. A loop repeats its first.
  [[nodiscard]] std::vector<Vector3> polyline(double chord_error) const;

  /// The rational parametrisation of the whole curve, if it has one: lines, conics, cubics and singular quartics do. It
  /// keeps the parameter of a circle, an ellipse and a RationalCurve; tan(t/2) takes the place of a line's or a
  /// parabola's t and of a hyperbola's tanh(t/2).
  [[nodiscard]] std::optional<RationalCurve> rational() const;

 private:
  detail::CurveData data_;
};

}  // namespace segre
