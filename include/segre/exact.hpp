// Rational input, and exact parametrisations of the intersection of two quadrics. docs/exact.md has examples.
#pragma once

#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "segre/intersect.hpp"
#include "segre/planar.hpp"

namespace segre::detail {
class Surd;
}  // namespace segre::detail

namespace segre::exact {

using Integer = boost::multiprecision::cpp_int;
using Rational = boost::multiprecision::cpp_rational;
using Vector = std::array<Rational, 3>;

/// From the coefficients of x², xy, xz, x, y², yz, y, z², z, 1.
SEGRE_API Quadric from_coefficients(const std::array<Rational, 10>& coefficients);
SEGRE_API Quadric from_matrix(const std::array<std::array<Rational, 4>, 4>& matrix);

// Exact mode sees the rationals; with a tolerance, they are rounded.
SEGRE_API Surface plane(const Vector& point, const Vector& normal);
SEGRE_API Surface sphere(const Vector& center, const Rational& radius);
SEGRE_API Surface cylinder(const Vector& point, const Vector& axis, const Rational& radius);
/// `slope_squared` is tan² of the half-angle.
SEGRE_API Surface cone(const Vector& apex, const Vector& axis, const Rational& slope_squared, int nappes = 2);

// In the plane. A conic's coefficients are those of x², xy, x, y², y, 1.
SEGRE_API planar::Curve conic(const std::array<Rational, 6>& coefficients);
SEGRE_API planar::BezierCurve bezier_curve(const std::vector<std::array<Rational, 2>>& nodes);
SEGRE_API planar::BezierTriangle bezier_triangle(const std::vector<std::array<Rational, 2>>& nodes);

SEGRE_API std::array<Rational, 10> coefficients(const Quadric& quadric);

/// The coefficients of det(Q1 + λ Q2), lowest power first.
SEGRE_API std::array<Rational, 5> characteristic_polynomial(const Quadric& q1, const Quadric& q2);

/// An integer, or a + b √d for simpler such numbers. Homogeneous coordinates need no denominators.
class SEGRE_API Number {
 public:
  Number();
  Number(const Integer& value);
  Number(long value);

  /// Null if the number has a square root in it.
  [[nodiscard]] std::optional<Integer> integer() const;
  /// a, b and d; null for an integer.
  [[nodiscard]] std::optional<std::array<Number, 3>> parts() const;

  [[nodiscard]] int sign() const;
  /// Within a relative error of 10^-digits.
  [[nodiscard]] Rational approximate(int digits) const;
  /// As SymPy reads it: "3 - 2*sqrt(5)".
  [[nodiscard]] std::string text() const;

  // Numbers with square roots combine only if they come from one component. Otherwise these throw InvalidInput.
  [[nodiscard]] Number operator+(const Number& other) const;
  [[nodiscard]] Number operator-(const Number& other) const;
  [[nodiscard]] Number operator*(const Number& other) const;

  // These are not part of the API. The value is null for 0.
  Number(detail::Unchecked tag, detail::Surd value);
  friend const detail::Surd* internals(const Number& number) { return number.value_.get(); }

 private:
  std::shared_ptr<const detail::Surd> value_;
};

/// In t, lowest power first.
using Polynomial = std::vector<Number>;

/// As SymPy reads it: "sqrt(3)*t**2 + 1".
SEGRE_API std::string text(const Polynomial& polynomial);

enum class ComponentKind { line, conic, cubic, singular_quartic, smooth_quartic, concurrent_lines };

SEGRE_API std::string_view name(ComponentKind kind);

/// The points (x, y, z, w) = coordinates(t), for real t and its limit at infinity.
struct Component {
  /// The points are coordinates(t) ± spread(t) √discriminant(t), wherever the root is real.
  struct Radical {
    std::array<Polynomial, 4> spread{};
    Polynomial discriminant{};
  };

  /// The lines from `vertex` to coordinates(t), at each real root t of `quartic`.
  struct Fan {
    std::array<Number, 4> vertex{};
    Polynomial quartic{};
  };

  ComponentKind kind = ComponentKind::line;
  int multiplicity = 1;
  std::array<Polynomial, 4> coordinates{};
  std::optional<Radical> radical{};  ///< For a smooth quartic, both loops in one.
  std::optional<Fan> fan{};          ///< For concurrent lines.
};

struct SingularPoint {
  std::array<Number, 4> position{};
  PointKind kind = PointKind::isolated;
};

/// The real intersection in projective space: parts at infinity, where w = 0, are included.
struct Intersection {
  PencilType type{};
  std::vector<Component> components{};
  std::vector<SingularPoint> points{};
  /// The coefficients of x, y, z and w of a plane that two different quadrics share.
  std::optional<std::array<Integer, 4>> plane{};
  /// The surface that both are.
  std::optional<Quadric> surface{};
  /// What segre::intersect() gives with a tolerance of 0, if Options::rounded asks for it.
  std::optional<segre::Intersection> rounded{};
};

struct Options {
  /// Rational points of the intersection, if any are known. A conic through one gets a rational parametrisation.
  std::vector<Vector> points{};
  /// Whether to give the curves in double too, clipped to `box`. That is quicker than a second call.
  bool rounded = false;
  std::optional<Box> box{};
};

SEGRE_API Intersection intersect(const Quadric& q1, const Quadric& q2, const Options& options = {});

/// Substitutes in exact arithmetic. True if this is a curve, or a point, that lies on both quadrics.
SEGRE_API bool verify(const Component& component, const Quadric& q1, const Quadric& q2);
SEGRE_API bool verify(const SingularPoint& point, const Quadric& q1, const Quadric& q2);

/// The most digits that approximate() and evaluate() give.
inline constexpr int max_evaluated_digits = 1'000'000;

/// A point in space, each coordinate within a relative error of 10^-digits; null if it is at infinity or not real.
/// `branch` is 0 or 1 for the + or − of a smooth quartic. For concurrent lines it counts the real roots r from the
/// least, and the point is vertex + t coordinates(r), within 10^-digits of its largest coordinate.
SEGRE_API std::optional<Vector> evaluate(const Component& component, const Rational& t, int digits, int branch = 0);
SEGRE_API std::optional<Vector> evaluate(const SingularPoint& point, int digits);

/// Such as "x**2 + y**2 - 1", with the least integers that will do.
SEGRE_API std::string text(const Quadric& quadric);

}  // namespace segre::exact
