// Two triangles' boundaries are cut where they meet. The pieces that are inside the other triangle, or run along its
// boundary the same way, bound what they share.
#include "planar/events.hpp"

namespace segre::planar {

using namespace detail;

namespace {

template <class T>
using Nodes = SmallVector<Tuple<T, 2>, 4>;

/// The signed crossings of a curve with the ray from the origin along x.
template <class T>
int crossings(const Nodes<T>& nodes, long depth) {
  const auto above = [](const Tuple<T, 2>& node) { return sign(node[1]) > 0; };
  const auto ups = std::ranges::count_if(nodes, above);
  const auto rights = std::ranges::count_if(nodes, [](const Tuple<T, 2>& node) { return sign(node[0]) > 0; });
  if (ups == 0 || ups == std::ssize(nodes) || rights == 0) return 0;
  if (rights == std::ssize(nodes) || depth == 0)
    return static_cast<int>(above(nodes.back())) - static_cast<int>(above(nodes.front()));
  const auto [first, second] = split(nodes);
  return crossings(first, depth - 1) + crossings(second, depth - 1);
}

/// T is the type of the parameters.
template <class T>
class Overlay {
 public:
  /// Parameters of one edge that are within `snap` of each other are one. `depth` bounds the halvings of a curve.
  Overlay(std::array<Nodes<T>, 6> edges, T snap, long depth)
      : edges_(std::move(edges)), snap_(std::move(snap)), depth_(depth) {
    for (int k = 0; k < 6; ++k) add_mark(k, T(0));
  }

  /// Of edge i of the first triangle with edge k of the second, counted from 3.
  template <class Scalar>
  void add(int i, int k, const Events<Scalar>& events) {
    const auto join = [&](const std::array<Scalar, 2>& at) {
      const std::array found{add_mark(i, T(at[0])), add_mark(k, T(at[1]))};
      const std::size_t old = marks_[found[1]].vertex;
      const std::size_t vertex = marks_[found[0]].vertex;
      for (Mark& mark : marks_) mark.vertex = mark.vertex == old ? vertex : mark.vertex;
      marks_[found[0]].meets = marks_[found[1]].meets = true;
    };
    for (const auto& point : events.points) join(point.parameters);
    for (const auto& ends : events.overlaps) {
      join(ends[0]);
      join(ends[1]);
      const bool along = ends[0][1] < ends[1][1];
      shared_.push_back({i, T(ends[0][0]), T(ends[1][0]), along});
      shared_.push_back({k, T(ends[along ? 0 : 1][1]), T(ends[along ? 1 : 0][1]), along});
    }
  }

  /// False if the pieces do not close up, which only a tolerance can cause.
  bool solve(TriangleIntersection& out) {
    std::sort(marks_.begin(), marks_.end(),
              [](const Mark& a, const Mark& b) { return a.edge != b.edge ? a.edge < b.edge : a.t < b.t; });
    const auto second =
        static_cast<std::size_t>(std::ranges::count_if(marks_, [](const Mark& mark) { return mark.edge < 3; }));
    const std::array whole{cut(0, second), cut(second, marks_.size())};
    if (whole[0] || whole[1]) out.contained = whole[0] ? Contained::first : Contained::second;
    while (!pieces_.empty() && out.contained == Contained::neither) {
      if (!close(out.polygons.emplace_back().segments)) return false;
    }
    return true;
  }

 private:
  struct Mark {
    int edge;
    T t;
    std::size_t vertex;
    bool meets = false;
  };

  struct Shared {
    int edge;
    T start;
    T end;
    bool along;
  };

  struct Piece {
    Segment segment;
    std::array<std::size_t, 2> vertices;
  };

  std::size_t add_mark(int edge, const T& t) {
    if (!(t < T(1))) return edge / 3 * 3 + (edge + 1) % 3;
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (marks_[i].edge == edge && !(abs(marks_[i].t - t) > snap_)) return i;
    }
    marks_.push_back({edge, t, marks_.size()});
    return marks_.size() - 1;
  }

  [[nodiscard]] bool inside_other(int edge, const T& t) const {
    Nodes<T> work = edges_[edge];
    for (; work.size() > 1; work.pop_back()) {
      for (std::size_t k = 0; k + 1 < work.size(); ++k) work[k] = work[k] + t * (work[k + 1] - work[k]);
    }
    int winding = 0;
    for (int k = 0; k < 3; ++k) {
      Nodes<T> moved = edges_[edge < 3 ? k + 3 : k];
      for (Tuple<T, 2>& node : moved) node = node - work[0];
      winding += crossings(moved, depth_);
    }
    return winding != 0;
  }

  /// Keeps the pieces of one triangle that bound the common region. True if all do.
  bool cut(std::size_t first, std::size_t last) {
    bool all = true;
    std::optional<bool> inside;
    for (std::size_t i = first; i < last; ++i) {
      const Mark& from = marks_[i];
      const Mark& to = marks_[i + 1 < last ? i + 1 : first];
      const T end = to.edge == from.edge ? to.t : T(1);
      const T mid = T(0.5) * (from.t + end);
      const auto* shared = std::ranges::find_if(
          shared_, [&](const Shared& s) { return s.edge == from.edge && s.start < mid && mid < s.end; });
      if (shared != shared_.end()) {
        inside = shared->along;
      } else if (from.meets || !inside) {
        inside = inside_other(from.edge, mid);
      }
      all = all && *inside;
      // A shared piece is given on the first triangle.
      if (*inside && (shared == shared_.end() || from.edge < 3))
        pieces_.push_back({{from.edge + 1, to_double(from.t), to_double(end)}, {from.vertex, to.vertex}});
    }
    return all;
  }

  /// Where the region is pinched to a point, each boundary runs straight on, so a connected region is one polygon.
  bool close(std::vector<Segment>& segments) {
    const Piece first = pieces_[0];
    segments.reserve(pieces_.size());
    for (Piece* next = pieces_.begin();;) {
      const Piece piece = *next;
      pieces_.erase(next);
      const bool continues =
          !segments.empty() && segments.back().edge == piece.segment.edge && segments.back().end == piece.segment.start;
      continues ? static_cast<void>(segments.back().end = piece.segment.end) : segments.push_back(piece.segment);
      const auto rank = [&](const Piece& other) {
        return other.vertices[0] != piece.vertices[1]                 ? 2
               : (other.segment.edge > 3) == (piece.segment.edge > 3) ? 0
                                                                      : 1;
      };
      next = std::ranges::min_element(pieces_, {}, rank);
      const int best = next != pieces_.end() ? rank(*next) : 2;
      if (rank(first) < 2 && rank(first) <= best) break;
      if (best == 2) return false;
    }
    if (segments.size() > 1 && segments.back().edge == first.segment.edge &&
        segments.back().end == first.segment.start) {
      segments.front().start = segments.back().start;
      segments.pop_back();
    }
    return true;
  }

  std::array<Nodes<T>, 6> edges_;
  T snap_;
  long depth_;
  SmallVector<Mark, 24> marks_;
  SmallVector<Shared, 4> shared_;
  SmallVector<Piece, 16> pieces_;
};

class TwoTriangles {
 public:
  TwoTriangles(const BezierTriangle& a, const BezierTriangle& b) : a_(a), b_(b) {}

  /// With a tolerance of 0, false unless the crossings are plain.
  bool in_double(double tolerance, TriangleIntersection& out) const {
    std::array<Nodes<double>, 6> edges;
    double shortest = infinity;
    for (int k = 0; k < 6; ++k) {
      for (const Vector2& node : edge(k).nodes())
        edges[k].push_back({{node.x() - a_.nodes()[0].x(), node.y() - a_.nodes()[0].y()}});
      shortest = std::min(shortest, (edge(k).nodes().back() - edge(k).nodes().front()).lpNorm<1>());
    }
    Overlay<double> overlay(std::move(edges), std::min(tolerance / shortest, 0.1), 60);
    for (int k = 0; k < 9; ++k) {
      Events<double> events;
      if (!plain_crossings(edge(k / 3), edge(3 + k % 3), tolerance, events)) {
        if (tolerance == 0) return false;
        events = near_events(edge(k / 3), edge(3 + k % 3), tolerance);
      }
      overlay.add(k / 3, 3 + k % 3, events);
    }
    return overlay.solve(out);
  }

  void exactly(TriangleIntersection& out) const {
    long least = std::numeric_limits<long>::max();
    long most = 0;
    for (int k = 0; k < 9; ++k) {
      const long precision = exact_precision(edge(k / 3), edge(3 + k % 3));
      least = std::min(least, precision);
      most = std::max(most, precision);
    }
    std::array<Nodes<Wide>, 6> edges;
    for (int k = 0; k < 6; ++k) {
      for (const ExactNode& node : exact_nodes(edge(k)))
        edges[k].push_back(
            map(node, [&](const Fraction& x) { return widen(x.numerator, most) / widen(x.denominator, most); }));
    }
    Overlay<Wide> overlay(std::move(edges), ldexp(Wide(1), -least / 2), most);
    for (int k = 0; k < 9; ++k) {
      if (Events<double> events; plain_crossings(edge(k / 3), edge(3 + k % 3), 0, events)) {
        overlay.add(k / 3, 3 + k % 3, events);
      } else {
        overlay.add(k / 3, 3 + k % 3, exact_events(edge(k / 3), edge(3 + k % 3)));
      }
    }
    if (!overlay.solve(out)) throw InvalidInput("nodes", "make a triangle whose boundary crosses itself");
  }

  void measure(TriangleIntersection& out) const {
    if (out.contained != Contained::neither) out.area = (out.contained == Contained::first ? a_ : b_).area();
    for (const CurvedPolygon& polygon : out.polygons) {
      const Vector2 origin = edge(polygon.segments[0].edge - 1).point(polygon.segments[0].start);
      double twice = 0;
      for (const Segment& segment : polygon.segments)
        twice += swept(edge(segment.edge - 1), segment.start, segment.end, origin);
      out.area += out.areas.emplace_back(std::max(twice / 2, 0.0));
    }
  }

 private:
  [[nodiscard]] const BezierCurve& edge(int k) const { return (k < 3 ? a_ : b_).edges()[k % 3]; }

  const BezierTriangle& a_;
  const BezierTriangle& b_;
};

}  // namespace

TriangleIntersection intersect(const BezierTriangle& a, const BezierTriangle& b, const Options& options) {
  check(options);
  if (!a.valid() || !b.valid())
    throw InvalidInput(
        a.valid() ? "b.nodes" : "a.nodes",
        "make an invalid triangle: its Jacobian is not positive, so it folds over, is flat, or runs clockwise");
  const TwoTriangles pair(a, b);
  TriangleIntersection out;
  if (!pair.in_double(options.tolerance, out)) pair.exactly(out = {});
  pair.measure(out);
  return out;
}

}  // namespace segre::planar
