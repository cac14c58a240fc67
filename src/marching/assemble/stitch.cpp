#include "marching/assemble/stitch.hpp"

#include "geometry/boxes.hpp"
#include "geometry/region.hpp"
#include "marching/assemble/simplest.hpp"
#include "marching/trace/known.hpp"
#include "spline/arcs.hpp"

namespace segre::detail {
namespace {

/// Of the tenth of the tolerance that the pieces leave: what a fit to a quartic may use, and what an end may move by.
constexpr double quartic_share = 1.0 / 16;
constexpr double move_share = 1.0 / 32;

struct Strand {
  Path path;
  std::size_t part;
  double length;
  int multiplicity;
  /// Whether it bounds a shared region. Such curves stay as they are.
  bool border;
  /// For each of its ends, the one that it goes on as. End k is end k % 2 of strand k / 2.
  std::array<std::optional<std::size_t>, 2> links{};

  [[nodiscard]] const Curve& curve() const { return path.curve(); }
  [[nodiscard]] Vector3 at(double share) const {
    return curve().point(std::lerp(curve().domain().first, curve().domain().second, share));
  }
};

class Stitcher {
 public:
  Stitcher(const Stitching& how, Budget& budget, Intersection& out) : how_(how), budget_(budget), out_(out) {}

  void run(const std::vector<PieceAnswer>& parts) {
    gather(parts);
    for (const Intersection& part : parts) {
      for (const Point& point : part.points) {
        if (point.kind != PointKind::isolated && point.kind != PointKind::end) add(point.position, point.kind);
      }
    }
    link_ends();
    for (const PieceAnswer& part : parts) {
      for (const Vector3& x : part.on_borders) {
        if (budget_.spend(1 + strands_.size() / comparisons_per_unit) && curves_touch(x)) add(x, PointKind::crossing);
      }
    }
    for (const Intersection& part : parts) {
      for (const Point& point : part.points) {
        // One that lies on a single curve is dropped when it is settled.
        if (point.kind == PointKind::isolated)
          add(point.position, on_strand(point.position) ? PointKind::crossing : point.kind);
        // Other ends have been linked or listed.
        if (point.kind == PointKind::end && how_.at_bounds(point.position)) add(point.position, point.kind);
      }
    }
    std::vector<bool> used(strands_.size());
    for (std::size_t i = 0; i < strands_.size(); ++i) {
      if (!used[i]) add_chain(i, used);
    }
  }

 private:
  /// Two points of the intersection are one if the surfaces are in contact between them.
  [[nodiscard]] bool together(const Vector3& x, const Vector3& y) const {
    const double apart = (x - y).norm();
    return apart <= 2 * how_.tolerance ||
           (apart <= how_.contact_width && how_.on_both((x + y) / 2) && how_.on_both((3 * x + y) / 4));
  }

  [[nodiscard]] bool on(const Strand& strand, const Vector3& x) const {
    const std::optional<Vector3> y = strand.path.nearest(x, how_.contact_width);
    return y && together(x, *y);
  }

  [[nodiscard]] bool on_strand(const Vector3& x) const {
    checkpoint();
    return std::ranges::any_of(strands_, [&](const Strand& strand) { return on(strand, x); });
  }

  /// Whether two curves pass a point of a crease, and neither ends there.
  [[nodiscard]] bool curves_touch(const Vector3& x) const {
    return std::ranges::count_if(strands_, [&](const Strand& strand) {
             return on(strand, x) &&
                    (strand.curve().closed() || !(together(x, strand.at(0)) || together(x, strand.at(1))));
           }) > 1;
  }

  void add(const Vector3& x, PointKind kind) {
    if (std::ranges::none_of(out_.points, [&](const Point& point) { return together(point.position, x); }))
      add_point(out_, x, kind);
  }

  /// It becomes a crossing when it is settled, if another curve passes it.
  void add_end(const Vector3& x) {
    const auto same = [&](const Point& point) { return (point.position - x).norm() <= 2 * how_.tolerance; };
    Point* listed = std::ranges::find_if(out_.points, same);
    if (listed == out_.points.end()) return add_point(out_, x, PointKind::end);
    if (listed->kind == PointKind::crossing) listed->kind = PointKind::end;
  }

  /// Of two curves along one crease, the longer stands for both.
  void gather(const std::vector<PieceAnswer>& parts) {
    std::vector<Strand> all;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      for (const Curve& curve : parts[i].curves)
        all.push_back({Path(curve), i, rough_length(curve, curve.domain()), curve.multiplicity(), parts[i].coincident});
    }
    std::ranges::stable_sort(all, std::greater(), &Strand::length);
    for (Strand& strand : all) {
      const std::array samples{strand.at(0.5), strand.at(0.02), strand.at(0.98), strand.at(0.25), strand.at(0.75)};
      // A short curve that goes on from the end of another is near it too, but not beside it.
      const auto beside = [&](const Strand& other, const Vector3& x) {
        const std::optional<Vector3> y =
            other.path.nearest(x, std::max(std::min(how_.contact_width, strand.length / 8), 2 * how_.tolerance));
        return y && together(x, *y);
      };
      const auto same = std::ranges::find_if(strands_, [&](const Strand& other) {
        return other.part != strand.part &&
               std::ranges::all_of(samples, [&](const Vector3& x) { return beside(other, x); });
      });
      if (same == strands_.end()) {
        strands_.push_back(std::move(strand));
      } else {
        same->multiplicity = std::max(same->multiplicity, strand.multiplicity);
        same->border = same->border || strand.border;
      }
      if (!budget_.spend(1 + strands_.size() / comparisons_per_unit)) break;
    }
  }

  [[nodiscard]] std::optional<std::size_t>& link(std::size_t end) { return strands_[end / 2].links[end % 2]; }

  [[nodiscard]] Vector3 heading(std::size_t end) const {
    const Curve& curve = strands_[end / 2].curve();
    return end % 2 == 1 ? unit(curve.derivatives(curve.domain().second).first)
                        : Vector3(-unit(curve.derivatives(curve.domain().first).first));
  }

  /// Where more than two ends meet, those that go on straightest are joined first.
  void link_ends() {
    std::vector<Vector3> ends;
    for (const Strand& strand : strands_) ends.insert(ends.end(), {strand.at(0), strand.at(1)});
    std::vector<std::tuple<double, double, std::size_t, std::size_t>> pairs;
    for (std::size_t i = 0; i < ends.size() && budget_.spend(1 + i / comparisons_per_unit); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        const Strand& a = strands_[i / 2];
        const Strand& b = strands_[k / 2];
        const double apart = (ends[i] - ends[k]).norm();
        if (apart > how_.contact_width || a.curve().closed() || b.curve().closed() || a.border || b.border ||
            (a.part == b.part && !how_.meets_itself) || apart > std::min(a.length, b.length) / 2 ||
            !together(ends[i], ends[k]))
          continue;
        pairs.emplace_back(std::max(apart, 2 * how_.tolerance), heading(i).dot(heading(k)), i, k);
      }
    }
    std::ranges::sort(pairs);
    for (const auto& [apart, facing, i, k] : pairs) {
      if (link(i) || link(k)) {
        add(ends[i], PointKind::crossing);
      } else {
        link(i) = k;
        link(k) = i;
      }
    }
    // A small loop may lie so little beyond a crease that it is a point on that side. The crease closes it.
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      const Strand& strand = strands_[i / 2];
      if (link(i) || link(i + 1) || strand.curve().closed() || strand.border || strand.curve().tangent() ||
          how_.at_bounds(ends[i]) || has_third(i, ends[i]) || !together(ends[i], ends[i + 1]))
        continue;
      link(i) = i + 1;
      link(i + 1) = i;
    }
    // A curve may end on one that runs along the crease, or fade out beside the crease.
    for (std::size_t i = 0; i < ends.size() && budget_.spend(1 + ends.size() / comparisons_per_unit); ++i) {
      const Strand& strand = strands_[i / 2];
      if (strand.curve().closed()) continue;
      if (!link(i) && !how_.at_bounds(ends[i])) {
        add_end(ends[i]);
      } else if (has_third(i, ends[i])) {
        add(ends[i], PointKind::crossing);
      }
    }
  }

  /// Whether a curve of another piece passes an end, besides the one that it goes on as.
  [[nodiscard]] bool has_third(std::size_t end, const Vector3& x) {
    const Strand* next = link(end) ? &strands_[*link(end) / 2] : nullptr;
    return std::ranges::any_of(strands_, [&](const Strand& other) {
      return &other != next && other.part != strands_[end / 2].part && on(other, x);
    });
  }

  /// A gap that is too wide to close by moving an end lies along the crease, and gets a straight span.
  void append(std::vector<BezierArc>& chain, Polygon<Vector4> points) const {
    const double start = chain.empty() ? 0 : chain.back().range.second;
    if (!chain.empty()) {
      const Vector3 last = projected(chain.back().points.back());
      const Vector3 first = projected(points.front());
      if ((first - last).norm() > move_share * how_.tolerance) {
        append(chain, {weighted(last, 1), weighted(first, 1)});
        return append(chain, std::move(points));
      }
      points.front() = weighted(last, points.front().w());
    }
    double length = 0;
    for (std::size_t k = 1; k < points.size(); ++k) length += (projected(points[k]) - projected(points[k - 1])).norm();
    if (start + length > start) chain.push_back({{start, start + length}, std::move(points)});
  }

  void add_chain(std::size_t first, std::vector<bool>& used) {
    // Back to an end that has no link, or once round.
    std::size_t entry = 2 * first;
    while (link(entry) && (*link(entry) ^ 1U) != 2 * first) entry = *link(entry) ^ 1U;
    const bool closed = link(entry).has_value();
    if (!closed && !link(entry ^ 1U)) {
      used[first] = true;
      internals(out_.curves.emplace_back(strands_[first].curve())).multiplicity = strands_[first].multiplicity;
      return;
    }
    std::vector<BezierArc> chain;
    int multiplicity = strands_[first].multiplicity;
    for (std::optional<std::size_t> end = entry; end && !used[*end / 2]; end = link(*end ^ 1U)) {
      const Strand& strand = strands_[*end / 2];
      used[*end / 2] = true;
      multiplicity = std::min(multiplicity, strand.multiplicity);
      std::vector<BezierArc> arcs =
          bezier_arcs(strand.curve(), strand.curve().domain(), quartic_share * how_.tolerance);
      if (*end % 2 == 1) std::ranges::reverse(arcs);
      for (BezierArc& arc : arcs) {
        if (*end % 2 == 1) std::ranges::reverse(arc.points);
        append(chain, std::move(arc.points));
      }
    }
    if (closed) {
      const Vector3 start = projected(chain.front().points.front());
      if ((projected(chain.back().points.back()) - start).norm() > move_share * how_.tolerance)
        append(chain, {chain.back().points.back(), weighted(start, 1)});
    }
    out_.curves.push_back(simplest(curve_of(spline_of(std::move(chain), closed), CurveKind::spline, multiplicity),
                                   quartic_share * how_.tolerance));
  }

  /// Of two boxes or points, in a unit of the budget.
  static constexpr std::size_t comparisons_per_unit = 128;

  const Stitching& how_;
  Budget& budget_;
  Intersection& out_;
  std::vector<Strand> strands_;
};

}  // namespace

void stitch(const std::vector<PieceAnswer>& parts, const Stitching& how, Budget& budget, Intersection& out) {
  for (const Intersection& part : parts) {
    out.coincident = out.coincident || part.coincident;
    out.complete = out.complete && part.complete;
    out.method = std::max(out.method, part.method);
    out.arithmetic = std::max(out.arithmetic, part.arithmetic);
    out.tolerance = std::max(out.tolerance, part.tolerance);
  }
  Stitcher(how, budget, out).run(parts);
  out.complete = out.complete && !budget.exhausted();
}

}  // namespace segre::detail
