// A curve can run a whole line while its parameter changes by 1e-1000, but not without crossing a generic plane. So the
// parameter is cut at anchors: the roots of the first guide, of the discriminant, and of their derivatives, one of
// which lies in each cluster of roots. In the logarithm of the distance from an anchor the curve is tame. It moves only
// near the scales at which the discriminant and the second guide have roots, and Chebyshev series follow it.
#include "pencil/pieces.hpp"

#include <functional>

#include "algebra/roots.hpp"

namespace segre::detail {
namespace {

using Piece = std::vector<Vector4>;
using Path = std::vector<Piece>;

constexpr std::size_t degree = 20;
/// Of a piece's last coefficients; its largest coordinate is near 1.
constexpr double accuracy = 4e-15;
/// A piece shorter than this is lost in rounding.
constexpr double negligible = 2e-17;
/// Once the forms are expanded about an anchor, little cancels.
constexpr long working_precision = 120;
/// In binary orders of the distance from the anchor: one cell, and how far from a scale the curve can still move.
constexpr long cell_orders = 8;
constexpr long influence = 130;

struct Anchor {
  Wide t;
  bool turn = false;  // A root of the discriminant.
};

Vector4 start_of(const Piece& piece) {
  Vector4 sum = Vector4::Zero();
  for (std::size_t k = piece.size(); k-- > 0;) sum += k % 2 == 0 ? piece[k] : Vector4(-piece[k]);
  return sum;
}

Piece reversed(Piece piece) {
  for (std::size_t k = 1; k < piece.size(); k += 2) piece[k] = -piece[k];
  return piece;
}

void append(Path& path, const Path& more, bool backwards) {
  for (std::size_t i = 0; i < more.size(); ++i)
    path.push_back(backwards ? reversed(more[more.size() - 1 - i]) : more[i]);
}

double extent(const Piece& piece) {
  double sum = 0;
  for (std::size_t k = 1; k < piece.size(); ++k) sum += piece[k].cwiseAbs().maxCoeff();
  return sum;
}

/// The curve's forms in the distance from an anchor.
class Expansion {
 public:
  Expansion(const WideCurve& curve, const MovingPoint<Wide>& norms, const Anchor& anchor) : turn_(anchor.turn) {
    const auto shifted = [&](Form<Wide> f) {
      for (std::size_t i = 0; i + 1 < f.size(); ++i) {
        for (std::size_t k = f.size() - 1; k-- > i;) f[k] = f[k] + anchor.t * f[k + 1];
      }
      return map(f, [](const Wide& x) { return with_precision(x, working_precision); });
    };
    local_ = {map(curve.middle, shifted), map(curve.spread, shifted), shifted(curve.discriminant),
              map(curve.guides, shifted)};
    norms_ = map(norms, shifted);
    if (turn_) local_.discriminant[0] = Wide();
    add_scales(local_.discriminant);
    add_scales(local_.guides[1]);
  }

  /// The pieces from the anchor to `reach`, on one side of the square root.
  [[nodiscard]] Path path(const Wide& reach, int side) const {
    const Wide end = with_precision(reach, working_precision);
    long depth = 0;
    for (const long scale : scales_) depth = std::max(depth, bits(end) - scale);
    Path result;
    const Wide inner = ldexp(end, -depth);
    fit([&](double s) { return at(inner * Wide(s) * Wide(turn_ ? s : 1), side); }, {0, 1}, result);
    for (; depth > 0; depth -= std::min(depth, cell_orders)) {
      const long order = bits(end) - depth;
      if (std::ranges::none_of(scales_, [&](long scale) { return std::abs(order - scale) < influence; })) continue;
      const auto orders = static_cast<double>(std::min(depth, cell_orders));
      fit([&](double s) { return at(ldexp(end, -depth) * Wide(std::exp2(orders * s)), side); }, {0, 1}, result);
    }
    return result;
  }

 private:
  using Sampler = std::function<Point4<Wide>(double)>;

  /// The binary orders of the roots, from the upper hull of those of the coefficients.
  void add_scales(const Form<Wide>& f) {
    for (std::size_t k = 0; k + 1 < f.size();) {
      std::size_t next = k + 1;
      std::optional<long> least;
      for (std::size_t m = k + 1; m < f.size() && !is_zero(f[k]); ++m) {
        const long order = (bits(f[k]) - bits(f[m])) / static_cast<long>(m - k);
        if (is_zero(f[m]) || (least && order > *least)) continue;
        least = order;
        next = m;
      }
      if (least) scales_.push_back(*least);
      k = next;
    }
  }

  [[nodiscard]] Point4<Wide> at(const Wide& distance, int side) const {
    Point4<Wide> x = map(local_.middle, [&](const Form<Wide>& f) { return evaluate(f, distance); });
    if (local_.discriminant.empty()) return x;
    const Wide root = Wide(side) * sqrt(evaluate(local_.discriminant, distance));
    for (std::size_t i = 0; i < 4; ++i) {
      const Wide part = root * evaluate(local_.spread[i], distance);
      const Wide sum = x[i] + part;
      // Where the sum cancels, (A + B r) (A − B r) is known to full precision.
      constexpr long tolerable = 30;
      x[i] = bits(sum) < bits(part) - tolerable ? evaluate(norms_[i], distance) / (x[i] - part) : sum;
    }
    return x;
  }

  /// Interpolates at Chebyshev points, ends included, and halves the range until the series has converged.
  static void fit(const Sampler& sample, const Interval& range, Path& out, int depth = 0) {
    constexpr int most_depth = 14;
    const auto [first, last] = range;
    const double mid = (first + last) / 2;
    const Point4<Wide> center = sample(mid);
    std::size_t pivot = best_pivot(center);
    if (bits(center[3]) + 2 >= bits(center[pivot])) pivot = 3;
    if (is_zero(center[pivot])) return;
    const Point4<Wide> base = (Wide(1) / center[pivot]) * center;
    const auto rounded = [](const Point4<Wide>& x) {
      return to_eigen(map(x, [](const Wide& c) { return to_double(c); }));
    };
    // Differences from the middle keep the shape of a piece that is tiny.
    const auto offset = [&](double s) -> Vector4 {
      const Point4<Wide> x = sample(s);
      return is_zero(x[pivot]) ? Vector4::Constant(1) : rounded((Wide(1) / x[pivot]) * x - base);
    };
    std::array<Vector4, degree + 1> values;
    values.front() = offset(last);
    values.back() = offset(first);
    const double length = std::max(values.front().norm(), values.back().norm());
    // The first piece of a path is kept, since the whole loop may be tiny.
    if (length < negligible && !out.empty()) return;
    Piece piece(degree + 1, Vector4::Zero());
    if (length < 1) {
      const auto node = [](std::size_t k) { return std::cos(pi * static_cast<double>(k % (2 * degree)) / degree); };
      for (std::size_t j = 1; j < degree; ++j) values[j] = offset(mid + (last - mid) * node(j));
      const auto weight = [](std::size_t k) { return k % degree == 0 ? 0.5 : 1.0; };
      for (std::size_t k = 0; k <= degree; ++k) {
        for (std::size_t j = 0; j <= degree; ++j)
          piece[k] += (2.0 / degree * weight(j) * weight(k) * node(j * k)) * values[j];
      }
    }
    const double tail = piece[degree].norm() + piece[degree - 1].norm();
    if (depth < most_depth && (length >= 1 || tail > accuracy)) {
      fit(sample, {first, mid}, out, depth + 1);
      fit(sample, {mid, last}, out, depth + 1);
      return;
    }
    const double noise = epsilon * extent(piece);
    while (piece.size() > 2 && piece.back().norm() <= noise) piece.pop_back();
    piece[0] += rounded(base);
    out.push_back(std::move(piece));
  }

  bool turn_;
  WideCurve local_;
  MovingPoint<Wide> norms_;
  std::vector<long> scales_;
};

/// The pieces between two neighbouring anchors, on each side of the square root.
struct Stretch {
  std::array<Path, 2> sides;
  bool real = false;
  bool ends_at_turn = false;
};

/// Over the chart −1 <= t <= 1.
void add_stretches(const WideCurve& curve, std::vector<Stretch>& out) {
  const Wide one(1, 0, curve.precision);
  std::vector<Anchor> anchors{{-one}, {one}};
  const bool rational = curve.discriminant.empty();
  for (const Form<Wide>* form : {&curve.discriminant, curve.guides.data()}) {
    const auto roots = roots_of_derivatives(*form, -one, one);
    for (std::size_t order = 0; order < roots.size(); ++order) {
      for (const Wide& t : roots[order]) anchors.push_back({t, order == 0 && form == &curve.discriminant});
    }
  }
  std::ranges::sort(anchors, [](const Anchor& a, const Anchor& b) { return a.t < b.t; });
  MovingPoint<Wide> norms;
  for (std::size_t i = 0; i < 4 && !rational; ++i) {
    norms[i] = curve.middle[i] * curve.middle[i] - curve.spread[i] * curve.spread[i] * curve.discriminant;
  }
  bool real = rational || sign(evaluate(curve.discriminant, -one)) > 0;
  for (std::size_t i = 1; i < anchors.size(); ++i) {
    Stretch& stretch = out.emplace_back(Stretch{{}, real, anchors[i].turn});
    const Wide reach = ldexp(anchors[i].t - anchors[i - 1].t, -1);
    if (real && !is_zero(reach)) {
      const Expansion left(curve, norms, anchors[i - 1]);
      const Expansion right(curve, norms, anchors[i]);
      for (std::size_t side = 0; side < (rational ? 1 : 2); ++side) {
        stretch.sides[side] = left.path(reach, side == 0 ? 1 : -1);
        append(stretch.sides[side], right.path(-reach, side == 0 ? 1 : -1), true);
      }
    }
    real = real != anchors[i].turn;
  }
}

/// Drops what is lost in rounding, and checks that the rest is one loop.
std::optional<PiecewiseCurve> closed_loop(Path path, const Frame& frame) {
  constexpr double widest_gap = 1e-13;
  if (path.empty()) return std::nullopt;
  const double least = negligible * std::min(1.0, extent(std::ranges::max(path, {}, extent)));
  std::erase_if(path, [&](const Piece& piece) { return extent(piece) < least; });
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Vector4 end = start_of(reversed(path[i])).normalized();
    const Vector4 next = start_of(path[(i + 1) % path.size()]).normalized();
    if (!(std::min((end - next).norm(), (end + next).norm()) < widest_gap)) return std::nullopt;
  }
  for (Piece& piece : path) {
    for (Vector4& coefficient : piece) coefficient.head<3>() *= frame.scale;
  }
  return PiecewiseCurve{frame.origin, std::move(path)};
}

}  // namespace

std::optional<std::vector<PiecewiseCurve>> in_pieces(const WideCurve& curve, const Frame& frame) {
  std::vector<Stretch> stretches;
  for (const bool second : {false, true}) {
    const auto turned = [&](const Form<Wide>& f) { return generic_chart(f, curve.precision, second); };
    add_stretches({map(curve.middle, turned), map(curve.spread, turned), turned(curve.discriminant),
                   map(curve.guides, turned), curve.precision},
                  stretches);
  }
  // Start after a turn, if there is one. A loop goes out on one side of the square root and back on the other.
  const auto turn = std::ranges::find_if(stretches, &Stretch::ends_at_turn);
  if (turn != stretches.end()) std::ranges::rotate(stretches, turn + 1);
  std::vector<Path> paths;
  std::array<Path, 2> sides;
  for (const Stretch& stretch : stretches) {
    for (std::size_t side = 0; side < 2; ++side) append(sides[side], stretch.sides[side], false);
    if (!stretch.ends_at_turn || !stretch.real) continue;
    append(sides[0], std::exchange(sides[1], {}), true);
    paths.push_back(std::exchange(sides[0], {}));
  }
  std::ranges::copy_if(sides, std::back_inserter(paths), [](const Path& path) { return !path.empty(); });
  std::vector<PiecewiseCurve> loops;
  for (Path& path : paths) {
    std::optional<PiecewiseCurve> loop = closed_loop(std::move(path), frame);
    if (!loop) return std::nullopt;
    loops.push_back(*std::move(loop));
  }
  return loops;
}

}  // namespace segre::detail
