// A part of a smooth quartic, between two rulings.
//
// The point α first + β second gives Q = a' α² + 2 b' α β + c' β², where a', b' and c' are forms in ψ. For a quadric of
// the pencil they are μ times the curve's own a, b and c, whose quadratic vanishes. So Q is bounded by the three
// differences, and by how well the computed α : β solves that quadratic.
#pragma once

#include <functional>

#include "certify/chord_basis.hpp"
#include "certify/equation.hpp"
#include "segre/curve.hpp"

namespace segre::detail {

/// The rounding of Curve::point() on a smooth quartic.
struct QuarticRounding {
  explicit QuarticRounding(const SmoothQuartic& curve);

  /// |a α² + 2 b α β + c β²| <= residual(m) (|α| + |β|)², on rulings where (|a| + 2 |b| + |c|) / 2 >= m.
  [[nodiscard]] double residual(double m, double root_error) const {
    return ChordBasis::evaluation_error * std::max({sizes[0], sizes[1], sizes[2]}) + root_error / m;
  }

  /// The sums of the sizes of the coefficients of a, b and c.
  std::array<double, 3> sizes;
  /// The form that is the square of the root r.
  Form<double> radicand;
  /// How far the computed r² may be from b² − ac, with those as computed, where the radicand is not negative.
  double root_error;
};

/// What the cells of one quartic share.
class QuarticProof {
 public:
  /// The equations must be about the curve's origin.
  QuarticProof(const SmoothQuartic& curve, std::span<const Equation> equations);

  /// Whether the forms have degrees that fit together, as those that are read from a file need not.
  static bool is_well_formed(const SmoothQuartic& curve);

 private:
  friend class QuarticCell;

  /// A quadric on the rulings, less `multiple` times a, b and c.
  struct Residual {
    const Equation* equation;
    double multiple;
    std::array<Form<double>, 3> forms;
  };

  const SmoothQuartic& curve_;
  QuarticRounding rounding_;
  /// Of the positions and the weights of `first` and of `second`, summed over their coefficients.
  std::array<Vector2, 2> sizes_;
  std::array<Residual, 2> residuals_;
};

class QuarticCell {
 public:
  /// The rulings are less than a quarter-turn apart. `side` is the sign of r.
  QuarticCell(const QuarticProof& proof, const Rotation<double>& from, const Rotation<double>& to, int side);

  // As for a BezierCell.
  [[nodiscard]] std::optional<Enclosure> enclosure();
  [[nodiscard]] double distance(const Equation& equation, const Enclosure& points, double enough) const;
  QuarticCell halve();
  [[nodiscard]] QuarticCell start() const { return {*proof_, from_, from_, side_}; }
  [[nodiscard]] static std::size_t cost() { return 600; }

 private:
  [[nodiscard]] Interval range_of(const BinaryForm<double>& form, double error) const;
  bool find_ratio();

  const QuarticProof* proof_;
  Rotation<double> from_;
  Rotation<double> to_;
  int side_;
  ChordBasis basis_;
  /// The least length of a point of the chord.
  double shortest_;

  // Set by enclosure(). The points are ratio × first + second, or first + ratio × second if `inverted_`.
  Interval ratio_;
  bool inverted_ = false;
  double residual_ = 0;
  Interval weights_;
  Vector2 terms_;
};

/// Visits cells that cover a range of the loop's own parameter, while `visit` is true.
bool each_quartic_cell(const QuarticProof& proof, const SmoothQuartic& curve, const Interval& range,
                       const std::function<bool(QuarticCell&)>& visit);

}  // namespace segre::detail
