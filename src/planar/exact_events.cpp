// The parameters of the common points are roots of two resultants. They are isolated exactly, and paired by their
// points.
#include "numeric/polynomials/unit_roots.hpp"
#include "planar/events.hpp"

namespace segre::detail {
namespace {

using WidePoint = Tuple<Wide, 2>;

/// A curve in powers of its parameter.
struct Powers {
  /// `scale` is a multiple of every denominator.
  Powers(const std::vector<ExactNode>& nodes, const Integer& scale) {
    for (const std::size_t i : {0, 1}) {
      Form<Integer> f;
      for (const ExactNode& node : nodes) f.push_back(node[i].numerator * (scale / node[i].denominator));
      for (std::size_t level = 1; level < f.size(); ++level) {
        for (std::size_t k = f.size() - 1; k >= level; --k) f[k] = f[k] - f[k - 1];
      }
      for (std::size_t k = 0; k < f.size(); ++k) f[k] = f[k] * static_cast<std::int64_t>(binomials(f.size() - 1)[k]);
      xy[i] = Polynomial(std::move(f));
    }
  }

  [[nodiscard]] WidePoint at(const Wide& t) const { return {{xy[0].at(t), xy[1].at(t)}}; }
  [[nodiscard]] WidePoint velocity(const Wide& t) const { return {{xy[0].slope().at(t), xy[1].slope().at(t)}}; }

  /// Coordinate i in t, less that of another curve in s.
  [[nodiscard]] std::vector<Polynomial> less(const Powers& other, std::size_t i) const {
    std::vector<Polynomial> f;
    for (const Integer& x : xy[i].coefficients) f.emplace_back(Form<Integer>{x});
    f.resize(std::max<std::size_t>(f.size(), 1));
    f[0] = f[0] - other.xy[i];
    return f;
  }

  /// (x(t) − x(s)) / (t − s), which vanishes where the curve crosses itself.
  [[nodiscard]] std::vector<Polynomial> secant(std::size_t i) const {
    std::vector<Polynomial> f;
    for (Form<Integer> rest = xy[i].coefficients; rest.size() > 1;) {
      rest.erase(rest.begin());
      f.emplace_back(rest);
    }
    f.resize(std::max<std::size_t>(f.size(), 1));
    return f;
  }

  std::array<Polynomial, 2> xy;
};

Integer common_denominator(const std::array<std::vector<ExactNode>, 2>& nodes) {
  Integer scale = 1;
  for (const std::vector<ExactNode>& curve : nodes) {
    for (const ExactNode& node : curve) {
      for (const Fraction& x : node) scale = scale / gcd(scale, x.denominator) * x.denominator;
    }
  }
  return scale;
}

class Solver {
 public:
  Solver(const std::array<std::vector<ExactNode>, 2>& nodes, const Integer& scale, long precision)
      : curves_{Powers(nodes[0], scale), Powers(nodes[1], scale)}, precision_(precision) {}

  Events<Wide> solve() {
    const Polynomial on_first = eliminant(0);
    if (on_first.coefficients.empty()) {
      on_one_curve();
    } else if (const std::vector<Wide> s = unit_roots(on_first, precision_); !s.empty()) {
      pair_up(s, unit_roots(eliminant(1), precision_));
    }
    return std::move(out_);
  }

 private:
  [[nodiscard]] Polynomial eliminant(std::size_t i) const {
    return resultant(curves_[1 - i].less(curves_[i], 0), curves_[1 - i].less(curves_[i], 1));
  }

  /// The coefficients are integers, and the precision is many times their length.
  [[nodiscard]] bool nothing(const Wide& x) const { return bits(x) < -precision_ / 2; }
  [[nodiscard]] bool same(const WidePoint& p, const WidePoint& q) const {
    return nothing(p[0] - q[0]) && nothing(p[1] - q[1]);
  }

  void pair_up(const std::vector<Wide>& on_first, const std::vector<Wide>& on_second) {
    for (const Wide& s : on_first) {
      const WidePoint x = curves_[0].at(s);
      for (const Wide& t : on_second) {
        const auto holds = [&](const std::array<std::array<Wide, 2>, 2>& overlap) {
          const auto between = [&](const Wide& u, std::size_t i) {
            return sign(u - overlap[0][i]) * sign(u - overlap[1][i]) <= 0 || nothing(u - overlap[0][i]) ||
                   nothing(u - overlap[1][i]);
          };
          return between(s, 0) && between(t, 1);
        };
        if (!same(x, curves_[1].at(t)) || std::ranges::any_of(out_.overlaps, holds)) continue;
        const WidePoint p = curves_[0].velocity(s);
        const WidePoint q = curves_[1].velocity(t);
        out_.points.push_back({{s, t}, nothing(p[0] * q[1] - p[1] * q[0])});
      }
    }
  }

  void include(std::vector<Wide>& marks, const Wide& t) const {
    if (std::ranges::none_of(marks, [&](const Wide& known) { return nothing(known - t); }))
      marks.insert(std::upper_bound(marks.begin(), marks.end(), t), t);
  }

  /// The ends of a curve, and where it stops and may turn back.
  [[nodiscard]] std::vector<Wide> stops(std::size_t i) const {
    std::vector<Wide> marks{Wide(0, 0, precision_), Wide(1, 0, precision_)};
    const Polynomial x = curves_[i].xy[0].slope();
    const Polynomial y = curves_[i].xy[1].slope();
    for (const Wide& t : unit_roots(x * x + y * y, precision_)) include(marks, t);
    return marks;
  }

  /// Adds the parameters at which curve i passes a point. It is not tangent there to both of two directions, unless it
  /// stops.
  void add_passages(std::size_t i, const WidePoint& point, std::vector<Wide>& marks) const {
    for (const std::size_t c : {0, 1}) {
      const Polynomial height = Polynomial({ldexp(Integer(1), precision_)}) * curves_[i].xy[c] -
                                Polynomial({to_integer(point[c], precision_)});
      for (const Wide& t : height.coefficients.size() > 1 ? unit_roots(height, precision_) : std::vector<Wide>()) {
        if (same(curves_[i].at(t), point) && bits(curves_[i].velocity(t)[c]) > -precision_ / 4) include(marks, t);
      }
    }
  }

  /// Both are parts of one algebraic curve. Between its stops, each part is wholly on the other or off it.
  void on_one_curve() {
    const std::array own{stops(0), stops(1)};
    std::array marks = own;
    for (const std::size_t i : {0, 1}) {
      for (const Wide& t : own[1 - i]) add_passages(i, curves_[1 - i].at(t), marks[i]);
    }
    for (std::size_t k = 1; k < marks[0].size(); ++k) {
      const Wide s = marks[0][k - 1] + Wide(std::numbers::egamma) * (marks[0][k] - marks[0][k - 1]);
      std::vector<Wide> passages;
      add_passages(1, curves_[0].at(s), passages);
      for (const Wide& t : passages) {
        const auto after = std::upper_bound(marks[1].begin() + 1, marks[1].end() - 1, t);
        const bool along = sign(dot(curves_[0].velocity(s), curves_[1].velocity(t))) > 0;
        const std::array<Wide, 2> start{marks[0][k - 1], along ? after[-1] : *after};
        const std::array<Wide, 2> end{marks[0][k], along ? *after : after[-1]};
        const auto continues = [&](const std::array<std::array<Wide, 2>, 2>& overlap) {
          return nothing(overlap[1][0] - start[0]) && nothing(overlap[1][1] - start[1]) &&
                 (overlap[0][1] < overlap[1][1]) == along;
        };
        auto* before = std::ranges::find_if(out_.overlaps, continues);
        before != out_.overlaps.end() ? static_cast<void>((*before)[1] = end) : out_.overlaps.push_back({start, end});
      }
    }
    // They may also cross at a node of the curve.
    const Polynomial nodes = resultant(curves_[0].secant(0), curves_[0].secant(1));
    for (const Wide& s : nodes.coefficients.empty() ? std::vector<Wide>() : unit_roots(nodes, precision_)) {
      include(marks[0], s);
      add_passages(1, curves_[0].at(s), marks[1]);
    }
    pair_up(marks[0], marks[1]);
  }

  std::array<Powers, 2> curves_;
  long precision_;
  Events<Wide> out_;
};

}  // namespace

long exact_precision(const planar::BezierCurve& a, const planar::BezierCurve& b) {
  const std::array nodes{exact_nodes(a), exact_nodes(b)};
  long length = 0;
  for (const std::vector<ExactNode>& curve : nodes) {
    for (const ExactNode& node : curve) length = std::max({length, bits(node[0]), bits(node[1])});
  }
  return 256 + 12 * (length + bits(common_denominator(nodes)));
}

Events<Wide> exact_events(const planar::BezierCurve& a, const planar::BezierCurve& b) {
  const std::array nodes{exact_nodes(a), exact_nodes(b)};
  return Solver(nodes, common_denominator(nodes), exact_precision(a, b)).solve();
}

}  // namespace segre::detail
