// Each kind of curve as Bézier cells, with the error of Curve::point() and of the conversion.
#include "certify/bezier_cell.hpp"
#include "certify/chord_basis.hpp"
#include "geometry/curves/basis.hpp"
#include "geometry/curves/evaluate.hpp"

namespace segre::detail {
namespace {

using Visit = std::function<bool(BezierCell&)>;
using Controls = BezierCell::Controls;

/// Cuts a range into equal parts no longer than `longest`.
template <class MakeCell>
bool in_parts(const Interval& range, double longest, const Visit& visit, MakeCell make_cell) {
  const double count = std::max(std::ceil((range.second - range.first) / longest), 1.0);
  for (long k = 0; static_cast<double>(k) < count; ++k) {
    const auto at = [&](long i) { return std::lerp(range.first, range.second, static_cast<double>(i) / count); };
    BezierCell cell(make_cell(at(k), at(k + 1)));
    if (!visit(cell)) return false;
  }
  return true;
}

/// The polar form of a conic at two parameters: the homogeneous point is w vertex + g x + h y, and `h_size` is the sum
/// of the sizes of h's terms.
struct ConicPolar {
  double g;
  double h;
  double h_size;
  double w;
};

ConicPolar polar_of(ConicFrame::Kind kind, double s, double t) {
  using enum ConicFrame::Kind;
  if (kind == line || kind == parabola) return {s * t, (s + t) / 2, (abs(s) + abs(t)) / 2, 1};
  const auto half = [=](double x) {
    return kind == ellipse ? rotation(x / 2) : Rotation<double>{std::cosh(x / 2), std::sinh(x / 2)};
  };
  const auto [c0, s0] = half(s);
  const auto [c1, s1] = half(t);
  return {(kind == ellipse ? -2 : 2) * s0 * s1, s0 * c1 + s1 * c0, abs(s0 * c1) + abs(s1 * c0), half(t - s).cosine};
}

bool conic_cells(const ConicFrame& conic, const Interval& range, const Vector3& origin, const Visit& visit) {
  // A library's sine or its like is within two roundings. The point takes 10 in all, and a control point 14.
  constexpr double error = 24 * unit_roundoff;
  const Vector3 start = conic.vertex - origin;
  const auto control = [&](double s, double t) {
    const auto [g, h, h_size, w] = polar_of(conic.kind, s, t);
    const double terms = abs(g) * conic.x.norm() + h_size * conic.y.norm();
    return BezierCell::Control{w * start + (g * conic.x + h * conic.y), w,
                               error * terms + 3 * unit_roundoff * w * start.norm(), 0};
  };
  // The middle weight is the cosine of half a part, and stays within a small factor of 1.
  const double longest = conic.kind == ConicFrame::Kind::ellipse     ? 2.1
                         : conic.kind == ConicFrame::Kind::hyperbola ? 4
                                                                     : infinity;
  return in_parts(range, longest, visit, [&](double s, double t) {
    return Controls{control(s, s), control(s, t), control(t, t)};
  });
}

bool loop_cells(const RationalCurve& curve, const Interval& range, double /*negligible*/, const Visit& visit) {
  BinaryForm<Vector2> sizes;
  for (const Vector4& coefficient : curve.coefficients)
    sizes.emplace_back(coefficient.head<3>().norm(), abs(coefficient.w()));
  return in_parts(range, pi / 2 * round_up, visit, [&](double s, double t) {
    const auto absolute = [](const Rotation<double>& turn) {
      return Rotation<double>{abs(turn.cosine), abs(turn.sine)};
    };
    const Rotation<double> from = rotation(s / 2);
    const Rotation<double> to = rotation(t / 2);
    const ChordBasis basis(from, to);
    const ChordBasis size_basis(absolute(from), absolute(to));
    Controls controls;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      const Vector4 point = basis.coefficient(curve.coefficients, i);
      const Vector2 error =
          (ChordBasis::evaluation_error + ChordBasis::conversion_error) * size_basis.coefficient(sizes, i);
      controls.push_back({point.head<3>(), point.w(), error[0], error[1]});
    }
    return controls;
  });
}

/// Up to this many terms, the integers of the next table are below 2⁵³.
constexpr std::size_t most_series_terms = 26;

/// Row k holds the Bernstein coefficients of Tₖ(2 s − 1) for a polynomial of so many terms. None exceeds 2ᵏ.
const Eigen::MatrixXd& chebyshev_rows(std::size_t terms) {
  // Never freed, as a thread may still read it while the process exits.
  static const auto& tables = *new std::vector([] {
    std::vector<Eigen::MatrixXd> all;
    for (std::size_t n = 0; n < most_series_terms; ++n) {
      Eigen::MatrixXd& table =
          all.emplace_back(Eigen::MatrixXd::Zero(static_cast<long>(n + 1), static_cast<long>(n + 1)));
      // Tₖ = Σ (−1)ᵏ⁻ʲ C(2k, 2j) sʲ (1 − s)ᵏ⁻ʲ, times (s + 1 − s)ⁿ⁻ᵏ.
      for (std::size_t k = 0; k <= n; ++k) {
        for (std::size_t i = 0; i <= n; ++i) {
          double sum = 0;
          for (std::size_t j = i + k > n ? i + k - n : 0; j <= std::min(i, k); ++j)
            sum += ((k - j) % 2 == 0 ? 1 : -1) * binomials(2 * k)[2 * j] * binomials(n - k)[i - j];
          table(static_cast<long>(k), static_cast<long>(i)) = sum / binomials(n)[i];
        }
      }
    }
    return all;
  }());
  return tables[terms - 1];
}

Controls piece_controls(const std::vector<Vector4>& piece, double negligible) {
  // Near the origin even the whole weight moves a point little, but its sign must stay sure where it dips.
  constexpr double least_weight = 0x1p-20;
  const double weight = abs(piece[0].w());
  const double size = piece[0].head<3>().norm() / weight;
  Vector2 error(0, 0);
  std::size_t terms = piece.size();
  for (std::size_t k = piece.size(); k-- > 0;) {
    const Vector2 sizes(piece[k].head<3>().norm(), abs(piece[k].w()));
    const auto next = static_cast<double>(k + 1);
    const auto growth = static_cast<double>(std::uint64_t{1} << std::min(k, most_series_terms));
    // Dropping a term takes the arc off the surfaces, and Bernstein's coefficients magnify that as they do the term.
    const bool small =
        growth * (sizes[0] + size * sizes[1]) <= negligible * weight && growth * sizes[1] <= least_weight * weight;
    const bool dropped = k > 0 && terms == k + 1 && (k >= most_series_terms || small);
    if (dropped) --terms;
    // Clenshaw's recurrence rounds term k about 2 (k + 1)² times, and the conversion k + 3 times.
    error += (2 * square(next) * unit_roundoff + (dropped ? 1 : (next + 2) * growth * unit_roundoff)) * sizes;
  }
  const Eigen::MatrixXd& rows = chebyshev_rows(terms);
  Controls controls;
  for (long i = 0; i < rows.cols(); ++i) {
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (long k = rows.rows(); k-- > 0;) sum += rows(k, i) * piece[k];
    controls.push_back({sum.head<3>(), sum.w(), error[0], error[1]});
  }
  return controls;
}

bool loop_cells(const PiecewiseCurve& curve, const Interval& range, double negligible, const Visit& visit) {
  const auto count = static_cast<double>(curve.pieces.size());
  for (auto k = static_cast<long>(std::floor(range.first)); static_cast<double>(k) <= range.second; ++k) {
    const auto start = static_cast<double>(k);
    BezierCell cell(piece_controls(curve.pieces[static_cast<std::size_t>(wrapped(start, 0, count))], negligible));
    cell.restrict(range.first - start, range.second - start);
    if (!visit(cell)) return false;
  }
  return true;
}

/// About a control point, as the curve is evaluated. Each level of the basis and of inserting knots rounds five times.
Controls span_controls(const NurbsCurve& curve, const Knots& knots, std::size_t span, const Vector3& origin) {
  const Vector3& anchor = curve.points[span - knots.degree];
  Polygon<Vector4> points;
  double size = 0;
  for (std::size_t i = span - knots.degree; i <= span; ++i) {
    points.push_back(weighted(curve.points[i] - anchor, curve.weights.empty() ? 1 : curve.weights[i]));
    size = std::max(size, (curve.points[i] - anchor).norm());
  }
  knots.to_bezier(span, points.data());
  const double error =
      unit_roundoff * (2 * (15 * static_cast<double>(knots.degree) + 4) * size + 3 * (anchor - origin).norm());
  Controls controls;
  for (const Vector4& point : points)
    controls.push_back({point.head<3>() + point.w() * (anchor - origin), point.w(), point.w() * error, 0});
  return controls;
}

bool spline_cells(const NurbsCurve& curve, const Interval& range, const Vector3& origin, const Visit& visit) {
  const Knots knots(curve.knots, curve.degree);
  const auto [first, last] = knots.domain();
  // An arc of a periodic curve may lie in any period, and run across the seam.
  const double shift = curve.periodic ? wrapped(range.first, first, last - first) - range.first : 0;
  for (const double turn : {shift, shift - (last - first)}) {
    for (const std::size_t span : knots.spans()) {
      const double start = knots.values[span];
      const double length = knots.values[span + 1] - start;
      const Interval part((range.first + turn - start) / length, (range.second + turn - start) / length);
      if (part.first > 1 || part.second < 0) continue;
      BezierCell cell(span_controls(curve, knots, span, origin));
      cell.restrict(part.first, part.second);
      if (!visit(cell)) return false;
    }
    if (!curve.periodic || range.second + shift <= last) break;
  }
  return true;
}

}  // namespace

Vector3 cell_origin(const Curve& curve, const Interval& range) {
  const Loop* loop = loop_of(curve);
  return loop != nullptr && curve.kind() != CurveKind::spline ? origin_of(*loop) : curve.point(middle(range));
}

Interval loop_range(const Curve& curve, const Interval& range) {
  const double room = 4 * epsilon *
                      (curve.get_if<PiecewiseCurve>() != nullptr && !curve.poles()
                           ? 0
                           : 1 + farthest({to_loop(curve, range.first), to_loop(curve, range.second)}));
  return {to_loop(curve, range.first) - room, to_loop(curve, range.second) + room};
}

bool each_bezier_cell(const Curve& curve, const Interval& range, double negligible, const Visit& visit) {
  if (const auto* rational = curve.get_if<RationalCurve>())
    return loop_cells(*rational, loop_range(curve, range), negligible, visit);
  if (const auto* pieces = curve.get_if<PiecewiseCurve>())
    return loop_cells(*pieces, loop_range(curve, range), negligible, visit);
  const Vector3 origin = cell_origin(curve, range);
  if (const auto* spline = curve.get_if<NurbsCurve>()) return spline_cells(*spline, range, origin, visit);
  return conic_cells(ConicFrame(curve), range, origin, visit);
}

}  // namespace segre::detail
