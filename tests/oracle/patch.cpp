// The nearest point of a NURBS patch. Each span is a polynomial of its own and is searched alone, so creases and
// borders need no special care.
#include <algorithm>

#include "oracle/reference.hpp"

namespace segre::test {
namespace {

using Long2 = Eigen::Matrix<Real, 2, 1>;
using Long4 = Eigen::Matrix<Real, 4, 1>;
using Polynomial = std::vector<Real>;

/// The B-splines that are not 0 on knot span `span`, in a parameter from −1 to 1 over it, by Cox and de Boor.
std::vector<Polynomial> basis_on(const std::vector<double>& knots, int degree, int span) {
  const Real middle = (Real{knots[span]} + knots[span + 1]) / 2;
  const Real half = knots[span + 1] - middle;
  std::vector<Polynomial> basis{{1}};
  for (int d = 1; d <= degree; ++d) {
    std::vector<Polynomial> next(d + 1, Polynomial(d + 1));
    for (int k = 0; k < d * d; ++k) {
      const auto [i, power] = std::div(k, d);
      const Real first = knots[span + 1 - d + i];
      const Real last = knots[span + 1 + i];
      const Real share = basis[i][power] / (last - first);
      next[i][power] += share * (last - middle);
      next[i][power + 1] -= share * half;
      next[i + 1][power] += share * (middle - first);
      next[i + 1][power + 1] += share * half;
    }
    basis = next;
  }
  return basis;
}

template <class T>
struct TangentsIn {
  Eigen::Matrix<T, 3, 1> point;
  std::array<Eigen::Matrix<T, 3, 1>, 2> rates;
};

using Tangents = TangentsIn<Real>;

/// Over [−1, 1]², in homogeneous coordinates and powers of the parameters.
template <class T>
class SpanIn {
 public:
  using Two = Eigen::Matrix<T, 2, 1>;
  using Three = Eigen::Matrix<T, 3, 1>;
  using Four = Eigen::Matrix<T, 4, 1>;
  using Jet = TangentsIn<T>;

  SpanIn(const NurbsSurface& patch, int span_u, int span_v)
      : rows_(patch.degree[0] + 1), columns_(patch.degree[1] + 1), terms_(rows_ * columns_, Four::Zero()) {
    const std::vector<Polynomial> u = basis_on(patch.knots_u, patch.degree[0], span_u);
    const std::vector<Polynomial> v = basis_on(patch.knots_v, patch.degree[1], span_v);
    for (int k = 0; k < rows_ * columns_; ++k) {
      const int i = span_u - patch.degree[0] + k / columns_;
      const int j = span_v - patch.degree[1] + k % columns_;
      const Real weight = patch.weights.empty() ? 1 : patch.weights[i][j];
      const Long4 point = weight * patch.points[i][j].cast<Real>().homogeneous();
      for (int m = 0; m < rows_ * columns_; ++m)
        terms_[m] += (u[k / columns_][m / columns_] * v[k % columns_][m % columns_] * point).template cast<T>();
    }
  }

  [[nodiscard]] Jet at(const Two& uv) const {
    std::array<Four, 3> sums;  // The value, by u and by v.
    for (int c = 0; c < 4; ++c) {
      T value = 0;
      T by_u = 0;
      T by_v = 0;
      for (int i = rows_; i-- > 0;) {
        T row = 0;
        T row_by_v = 0;
        for (int j = columns_; j-- > 0;) {
          row_by_v = row_by_v * uv[1] + row;
          row = row * uv[1] + terms_[i * columns_ + j][c];
        }
        by_u = by_u * uv[0] + value;
        by_v = by_v * uv[0] + row_by_v;
        value = value * uv[0] + row;
      }
      std::tie(sums[0][c], sums[1][c], sums[2][c]) = std::tie(value, by_u, by_v);
    }
    const T inverse = 1 / sums[0][3];
    const Three point = sums[0].template head<3>() * inverse;
    const auto rate = [&](int k) -> Three { return (sums[k].template head<3>() - sums[k][3] * point) * inverse; };
    return {point, {rate(1), rate(2)}};
  }

  /// By the Gauss-Newton method with halved steps. A parameter stays if `held`, or if it pushes against its bound.
  [[nodiscard]] Jet nearest(const Three& x, Two& uv, std::array<bool, 2> held) const {
    constexpr int most_steps = 30;
    constexpr int most_halvings = 8;
    constexpr T close = 1e-3;  // A step of this share of the distance would change it by half its square.
    Jet here = at(uv);
    for (int step = 0; step < most_steps; ++step) {
      const Three offset = x - here.point;
      Two move = step_towards(offset, here, uv, held);
      const T length = (move[0] * here.rates[0] + move[1] * here.rates[1]).norm();
      if (!(length > close * offset.norm() + 4 * std::numeric_limits<T>::epsilon() * x.norm())) break;
      move /= std::max<T>(1, move.cwiseAbs().maxCoeff());
      for (int halvings = 0;; ++halvings, move /= 2) {
        if (halvings == most_halvings) return here;
        const Two next = (uv + move).cwiseMax(-1).cwiseMin(1);
        const Jet there = at(next);
        if ((x - there.point).squaredNorm() >= offset.squaredNorm()) continue;
        uv = next;
        here = there;
        break;
      }
    }
    return here;
  }

 private:
  static Two step_towards(const Three& offset, const Jet& at, const Two& uv, std::array<bool, 2> held) {
    const auto& [du, dv] = at.rates;
    const Two pull(offset.dot(du), offset.dot(dv));
    const Two squares(du.squaredNorm(), dv.squaredNorm());
    const auto blocked = [&](int i, T move) { return held[i] || (std::abs(uv[i]) == 1 && move * uv[i] > 0); };
    Two both = Two(pull[0] * squares[1] - pull[1] * du.dot(dv), pull[1] * squares[0] - pull[0] * du.dot(dv)) /
               du.cross(dv).squaredNorm();
    if (both.allFinite() && !blocked(0, both[0]) && !blocked(1, both[1])) return both;
    const auto gain = [&](int i) {
      return blocked(i, pull[i]) || squares[i] == 0 ? 0 : pull[i] * pull[i] / squares[i];
    };
    const int free = gain(0) >= gain(1) ? 0 : 1;
    return Two::Unit(free) * (gain(free) > 0 ? pull[free] / squares[free] : 0);
  }

  int rows_;
  int columns_;
  std::vector<Four> terms_;
};

/// Doubles find the foot several times as fast, and long doubles finish it.
struct Span : SpanIn<Real> {
  Span(const NurbsSurface& patch, int span_u, int span_v)
      : SpanIn(patch, span_u, span_v), rough(patch, span_u, span_v) {}

  SpanIn<double> rough;
};

/// Each span is cut into this many cells each way, so that a cell is nearly flat.
constexpr int cuts = 4;
constexpr Real cell_width = Real{2} / cuts;

/// A start for the search, and a disc that holds its part of the span.
struct Cell {
  Cell(const Span& of, const Long2& middle, std::array<bool, 2> fixed, Real across = cell_width)
      : span(&of), uv(middle), width(across), held(fixed) {
    constexpr double margin = 1.25;  // For what lies between the samples.
    constexpr double least_cosine = 0.8;
    const Tangents at = of.at(uv);
    center = at.point.cast<double>();
    normal = at.rates[0].cross(at.rates[1]).normalized().cast<double>();
    for (int k = 0; k < 9; ++k) {
      const Long2 side(held[0] ? 0 : k / 3 - 1, held[1] ? 0 : k % 3 - 1);
      const Tangents there = of.at(uv + width / 2 * side);
      const Vector3 offset = (there.point - at.point).cast<double>();
      turns = turns || normal.dot(there.rates[0].cross(there.rates[1]).normalized().cast<double>()) < least_cosine;
      radius = std::max(radius, margin * offset.norm());
      thickness = std::max(thickness, margin * std::abs(normal.dot(offset)));
    }
  }

  [[nodiscard]] double least_squared_distance(const Vector3& x) const {
    const double height = normal.dot(x - center);
    const double aside = std::max((x - center - height * normal).norm() - radius, 0.0);
    const double above = std::max(std::abs(height) - thickness, 0.0);
    return aside * aside + above * above;
  }

  const Span* span;
  Long2 uv;
  Real width;
  std::array<bool, 2> held;
  Vector3 center;
  Vector3 normal;
  double radius = 0;
  double thickness = 0;
  /// Whether its normals differ so much that it may have several feet.
  bool turns = false;
};

/// Adds a cell, or its quarters where a twisted patch nearly folds over.
void add_cell(const Cell& cell, int halvings, std::vector<Cell>& cells) {
  if (!cell.turns || halvings == 0) return cells.push_back(cell);
  for (const Long2& side : {Long2(-1, -1), Long2(-1, 1), Long2(1, -1), Long2(1, 1)})
    add_cell({*cell.span, cell.uv + cell.width / 4 * side, cell.held, cell.width / 2}, halvings - 1, cells);
}

Tangents nearest_in(const std::vector<Cell>& cells, const Long3& x) {
  const Vector3 rounded = x.cast<double>();
  const auto to_center = [&](const Cell& cell) { return (cell.center - rounded).squaredNorm(); };
  std::vector<std::pair<const Cell*, Eigen::Vector2d>> found;
  Tangents best{};
  double least = HUGE_VAL;
  const auto search = [&](const Cell& cell) {
    Eigen::Vector2d uv = cell.uv.cast<double>();
    const double roughly = (cell.span->rough.nearest(rounded, uv, cell.held).point - rounded).norm();
    found.emplace_back(&cell, uv);
    // Far more than either search leaves, and than doubles lose.
    if (roughly > 2 * least + 1e-11 * (rounded.norm() + cell.radius)) return;
    Long2 precise = uv.cast<Real>();
    const Tangents at = cell.span->nearest(x, precise, cell.held);
    if (const auto distance = static_cast<double>((at.point - x).norm()); distance < least)
      std::tie(best, least) = std::pair(at, distance);
  };
  const Cell* first = cells.data();
  double nearest = HUGE_VAL;
  for (const Cell& cell : cells) {
    if (const double squared = to_center(cell); squared < nearest) std::tie(first, nearest) = std::pair(&cell, squared);
  }
  search(*first);
  for (const Cell& cell : cells) {
    const auto leads_there = [&](const auto& earlier) {
      return earlier.first->span == cell.span && earlier.first->held == cell.held &&
             (earlier.second - cell.uv.cast<double>()).cwiseAbs().maxCoeff() <= cell.width / 2;
    };
    const double farthest = least + cell.radius + cell.thickness;
    if (to_center(cell) < farthest * farthest && cell.least_squared_distance(rounded) < least * least &&
        std::ranges::none_of(found, leads_there))
      search(cell);
  }
  return best;
}

std::vector<int> spans_of(const std::vector<double>& knots, int degree) {
  std::vector<int> spans;
  for (int k = degree; k + degree + 1 < std::ssize(knots); ++k) {
    if (knots[k] < knots[k + 1]) spans.push_back(k);
  }
  return spans;
}

class PatchReference : public Reference {
 public:
  explicit PatchReference(const NurbsSurface& patch) : bounds_{patch.points[0][0], patch.points[0][0]} {
    for (const std::vector<Vector3>& row : patch.points) {
      for (const Vector3& point : row) bounds_ = {bounds_.low.cwiseMin(point), bounds_.high.cwiseMax(point)};
    }
    const std::array spans{spans_of(patch.knots_u, patch.degree[0]), spans_of(patch.knots_v, patch.degree[1])};
    for (const int u : spans[0]) {
      for (const int v : spans[1]) spans_.emplace_back(patch, u, v);
    }
    const int halvings = patch.degree == std::array{1, 1} ? 3 : 0;
    for (const Span& span : spans_) {
      for (int k = 0; k < cuts * cuts; ++k)
        add_cell({span, Long2(middle_of(k / cuts), middle_of(k % cuts)), {false, false}}, halvings, cells_);
    }
    for (const int axis : {0, 1}) add_borders(axis, {spans[0].size(), spans[1].size()});
  }

  [[nodiscard]] Foot foot(const Long3& x) const override {
    const Tangents at = nearest_in(cells_, x);
    const Long3 offset = x - at.point;
    const Long3 normal = at.rates[0].cross(at.rates[1]).normalized();
    // Inside a span, the search leaves a tenth of this lean at most.
    constexpr Real most_lean = 1e-2;
    if (offset.cross(normal).norm() > most_lean * offset.norm() + rounding() || normal.isZero(0))
      return {at.point, offset.norm(), offset.normalized(), 0, true};
    return {at.point, std::copysign(offset.norm(), offset.dot(normal)), normal,
            (bounds_.high - bounds_.low).norm() / 4};
  }

  [[nodiscard]] std::optional<Box> bounds() const override { return bounds_; }
  [[nodiscard]] std::vector<std::vector<Long3>> borders() const override { return borders_; }
  [[nodiscard]] Real to_border(const Long3& x) const override {
    return border_cells_.empty() ? unbounded : (nearest_in(border_cells_, x).point - x).norm();
  }
  [[nodiscard]] bool is_patch() const override { return true; }

 private:
  static Real middle_of(int cell) { return (cell + Real{0.5}) * cell_width - 1; }

  /// Of the control points.
  [[nodiscard]] Real rounding() const {
    return 16 * std::numeric_limits<double>::epsilon() * (bounds_.low.norm() + bounds_.high.norm());
  }

  /// The two sides along which parameter `axis` runs.
  void add_borders(int axis, std::array<std::size_t, 2> counts) {
    constexpr int samples = 4 * cuts;
    std::array<std::vector<Long3>, 2> points;
    std::array<std::vector<Cell>, 2> cells;
    for (std::size_t k = 0; k < 2 * counts[axis]; ++k) {
      const std::size_t end = k % 2;
      const std::size_t across = end * (counts[1 - axis] - 1);
      const Span& span = spans_[axis == 0 ? k / 2 * counts[1] + across : across * counts[1] + k / 2];
      const auto at = [&](Real t) { return axis == 0 ? Long2(t, end == 0 ? -1 : 1) : Long2(end == 0 ? -1 : 1, t); };
      for (int i = 0; i < samples; ++i) points[end].push_back(span.at(at((2 * i + Real{1}) / samples - 1)).point);
      for (int i = 0; i < cuts; ++i) cells[end].emplace_back(span, at(middle_of(i)), std::array{axis == 1, axis == 0});
    }
    const auto same = [&](const Long3& p, const Long3& q) { return (p - q).norm() <= rounding(); };
    if (std::ranges::equal(points[0], points[1], same)) return;
    for (const std::size_t end : {0, 1}) {
      if (std::ranges::all_of(points[end], [&](const Long3& p) { return same(p, points[end][0]); })) continue;
      borders_.push_back(points[end]);
      border_cells_.insert(border_cells_.end(), cells[end].begin(), cells[end].end());
    }
  }

  Box bounds_;
  std::vector<Span> spans_;
  std::vector<Cell> cells_;
  std::vector<Cell> border_cells_;
  std::vector<std::vector<Long3>> borders_;
};

}  // namespace

std::unique_ptr<Reference> patch_reference(const NurbsSurface& patch) {
  return std::make_unique<PatchReference>(patch);
}

}  // namespace segre::test
