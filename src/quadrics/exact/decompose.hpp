// The exact real components of a singular pencil, in real projective space.
#pragma once

#include <optional>
#include <vector>

#include "quadrics/construct/rational.hpp"
#include "segre/intersect.hpp"

namespace segre::detail {

struct ExactLine {
  Tuple<Point4<Surd>, 2> points;
  int multiplicity = 1;
};

struct ExactConic {
  Conic<Surd> conic;
  /// A quadric that cuts it from its plane.
  Matrix<Surd> quadric;
  /// Holds the basis.
  Field<Surd> field;
  int multiplicity = 1;
};

struct ExactPoint {
  Point4<Surd> position;
  PointKind kind = PointKind::crossing;
};

/// The lines from `vertex` to `cone` at the `count` real roots of `quartic`, which are simple.
struct ConcurrentLines {
  Point4<Surd> vertex;
  MovingPoint<Surd> cone;
  Form<Surd> quartic;
  int count = 0;
};

struct Decomposition {
  PencilType type;
  std::vector<ExactLine> lines;
  std::vector<ExactConic> conics;
  /// A cubic or a singular quartic.
  std::optional<MovingPoint<Surd>> rational;
  std::optional<ConcurrentLines> concurrent;
  /// The singular points that are not part of a multiple curve.
  std::vector<ExactPoint> points;
  /// A plane that both contain, when they are not the same quadric.
  std::optional<Point4<Surd>> plane;
  /// The quadric that both are, if its real points make a surface or all space.
  std::optional<Matrix<Integer>> surface;
};

/// How hard to look for a rational point on a conic, which saves a square root.
enum class Effort { numeric, symbolic };

/// Two integer quadrics, with their determinant.
struct IntegerPencil {
  IntegerPencil(Matrix<Integer> first, Matrix<Integer> second);

  /// Whether the determinant has no multiple root.
  [[nodiscard]] bool smooth() const { return repeated.size() == 1; }

  Matrix<Integer> a;
  Matrix<Integer> b;
  Form<Integer> det;       // Without its common factor.
  Form<Integer> repeated;  // See repeated_part().
};

struct Decomposed {
  const IntegerPencil& pencil;
  const Decomposition& parts;
};

/// The pencil must not be smooth.
Decomposition decompose(const IntegerPencil& pencil, Effort effort);

/// The only root of a power of a linear form, as (u, v).
Tuple<Integer, 2> sole_root(const Form<Integer>& f);

/// A binary quadratic on the line of the points (u, v, 0, 0).
Diagonal<Surd, 2, 4> as_diagonal(const Form<Surd>& f);

inline Form<Surd> surds(const Form<Integer>& f) {
  return map(f, [](const Integer& x) { return Surd(x); });
}

inline Matrix<Surd> surds(const Matrix<Integer>& m) {
  return map_entries(m, [](const Integer& entry) { return Surd(entry); });
}

}  // namespace segre::detail
