// Marks are put on the curve so that its distance from the surface is monotone between them. A run of marks within the
// limit is one contact.
#include "marching/contact/along.hpp"

#include "geometry/boxes.hpp"
#include "marching/bracket.hpp"

namespace segre::detail {
namespace {

struct Mark {
  double t;
  Derivatives on_curve;
  Probe probe;
  /// Whether the curve is followed from the mark before to this one.
  bool follows = true;
  bool on_border = false;

  [[nodiscard]] double slope() const { return probe.normal.dot(on_curve.first); }
  [[nodiscard]] double bend() const {
    return probe.normal.dot(on_curve.second) + on_curve.first.dot(probe.bend * on_curve.first);
  }
  [[nodiscard]] double sine() const { return abs(slope()) / on_curve.first.norm(); }
};

class Walk {
 public:
  Walk(const Curve& curve, const Sheet& sheet, double limit, Budget& budget)
      : curve_(curve), sheet_(sheet), limit_(limit), budget_(budget) {}

  Meetings along(const std::vector<BezierArc>& arcs) {
    Box box = empty_box();
    for (const BezierArc& arc : arcs) {
      box = hull(box, box_round(arc.points));
      if (sheet_.patch) {
        mark_near_patch(arc, arc.points, {0, 1});
      } else {
        mark_by_equation(arc);
      }
    }
    const double size = std::min(diagonal(box), sheet_.bounds ? diagonal(*sheet_.bounds) : infinity);
    shortest_ = std::min(widest_touch * sqrt(limit_ * size), size / 4);
    ends_ = {arcs.front().range.first, arcs.back().range.second};
    return contacts();
  }

 private:
  /// A touch is about √(limit · size) long. A contact this many times longer is a curve.
  static constexpr double widest_touch = 64;

  [[nodiscard]] Mark at(double t, const Mark* near) const {
    const Derivatives x = curve_.derivatives(t);
    if (near == nullptr) return {t, x, sheet_.locate(x.point, infinity).value()};
    Probe guess = near->probe;
    guess.move(x.point - near->on_curve.point);
    return {t, x, sheet_.probe(x.point, sheet_.patch ? guess.uv : Vector2(0, 0))};
  }

  [[nodiscard]] bool touches(const Mark& mark) const { return mark.probe.total_distance() <= limit_; }

  void start_at(double t) {
    if (!marks_.empty() && marks_.back().t == t) return;
    marks_.push_back(at(t, nullptr));
    marks_.back().follows = false;
  }

  void mark_by_equation(const BezierArc& arc) {
    const Net<Vector4> net{arc.points.size(), 1, {arc.points.begin(), arc.points.end()}};
    const Box box = box_round(arc.points);
    if (!budget_.spend() || (sheet_.bounds && apart(box, *sheet_.bounds, limit_))) return;
    const Net<double> value = sheet_.compose(net);
    const double margin = limit_ * sheet_.steepness(net, box).second;
    const auto [low, high] = bounds(value);
    if (low > margin || high < -margin) return;
    const auto f = value.edge<Bernstein>(0, false);
    auto shares = roots_of(f, 0);
    if (std::max(-low, high) > margin / 1024) shares.append(roots_of(hodograph(f), margin / 1024));
    shares.append(std::array{0.5, 1.0});
    std::ranges::sort(shares);
    start_at(arc.range.first);
    for (const double share : shares) {
      if (const double t = arc.parameter(curve_, share); t > marks_.back().t) marks_.push_back(at(t, &marks_.back()));
    }
  }

  /// How far one may go along a heading before a cell looks different: its size, or less across a bend. A long thin
  /// tube can be entered and left within a small part of its length.
  [[nodiscard]] static double extent_of(const Cell& cell, const Vector3& heading) {
    // A sharper bend is as a crease, and a long one would take too many marks.
    constexpr double sharpest = 1.0 / 64;
    const double size = diagonal(cell.box);
    double extent = size;
    const Net<Vector4>& net = cell.net;
    for (const int axis : {0, 1}) {
      const auto row = [&](std::size_t k) {
        return projected(axis == 0 ? net(k, net.columns / 2) : net(net.rows / 2, k));
      };
      const std::size_t last = (axis == 0 ? net.rows : net.columns) - 1;
      const Vector3 chord = row(last) - row(0);
      const Vector3 sag = across(row((last + 1) / 2) - row(0), chord.normalized());
      if (sag.isZero(0)) continue;
      const double diameter = std::max(chord.norm(), chord.squaredNorm() / (2 * sag.norm()));
      extent = std::min(extent, diameter / std::hypot(heading.dot(chord.normalized()), heading.dot(sag.normalized())));
    }
    return std::max(extent, sharpest * size);
  }

  /// The least extent of a cell near a box.
  [[nodiscard]] double finest_near(const Box& box, const Vector3& heading, const Patch::Node& node) const {
    if (apart(box, node.box, limit_)) return infinity;
    if (node.leaf) return extent_of(sheet_.patch->cells[node.children[0]], heading);
    return std::min(finest_near(box, heading, sheet_.patch->nodes[node.children[0]]),
                    finest_near(box, heading, sheet_.patch->nodes[node.children[1]]));
  }

  /// Halves the arc until it is nearly straight, and short beside the cells near it.
  void mark_near_patch(const BezierArc& arc, const Polygon<Vector4>& points, const Interval& shares) {
    constexpr double straight = 0.04;
    constexpr double finest_share = 1e-9;
    const Box box = box_round(points);
    const Vector3 start = projected(points.front());
    const Vector3 chord = projected(points.back()) - start;
    const double cell = finest_near(box, chord.normalized(), sheet_.patch->root());
    if (std::isinf(cell) || !budget_.spend()) return;
    // A proof that the arc is clear is tried where the last mark suggests that it will be short.
    const bool worth_proving = !marks_.empty() && marks_.back().probe.total_distance() > diagonal(box) / 8 + limit_;
    if (worth_proving && sheet_.patch->clears({points.data(), points.size()}, limit_)) return;
    const auto near_chord = [&](const Vector4& p) {
      return cross(projected(p) - start, chord).norm() <= straight * chord.squaredNorm();
    };
    const int degree = std::max(sheet_.patch->given.degree[0], sheet_.patch->given.degree[1]);
    const bool fine = diagonal(box) * std::min(degree + 1, 6) <= cell && std::ranges::all_of(points, near_chord) &&
                      half_width(shares) < 0.5;
    if (!fine && diagonal(box) > limit_ && half_width(shares) > finest_share) {
      const auto [before, after] = split(points);
      mark_near_patch(arc, before, {shares.first, middle(shares)});
      mark_near_patch(arc, after, {middle(shares), shares.second});
      return;
    }
    start_at(arc.parameter(curve_, shares.first));
    const double t = arc.parameter(curve_, shares.second);
    Mark end = at(t, &marks_.back());
    // The foot that was followed may no longer be the nearest.
    const std::optional<Probe> nearer =
        touches(end) ? std::nullopt
                     : sheet_.locate(end.on_curve.point, std::min(diagonal(box), 0.9 * end.probe.total_distance()));
    if (nearer && nearer->total_distance() < 0.9 * end.probe.total_distance()) {
      // Then both are followed.
      const std::size_t first = marks_.size();
      const double start = marks_.back().t;
      refine(marks_.back(), end, 0);
      end.probe = *nearer;
      marks_.pop_back();
      refine(at(start, &end), end, 0);
      std::sort(marks_.begin() + static_cast<std::ptrdiff_t>(first), marks_.end(),
                [](const Mark& a, const Mark& b) { return a.t < b.t; });
      return;
    }
    refine(marks_.back(), end, 0);
  }

  /// Adds `end`, after the marks at which something changes sign on the way to it.
  // The marks are copies, as the list grows.
  void refine(const Mark start, const Mark end, std::size_t stage) {  // NOLINT(performance-unnecessary-value-param)
    constexpr std::size_t stages = 5;
    const double step = end.t - start.t;
    const double length = (end.on_curve.point - start.on_curve.point).norm();
    const auto near = [&](const Mark& mark) {
      return abs(mark.probe.distance) <= limit_ + 2 * abs(mark.slope()) * step && mark.probe.outside <= 2 * length;
    };
    // In turn: where u and v turn back near a border, the border itself, the least distance, and the surface.
    const auto measure = [&](const Mark& mark) {
      if (stage < 2)
        return mark.probe.outside > -length
                   ? mark.probe.dual[stage].dot(mark.on_curve.first) / mark.probe.dual[stage].norm() * step
                   : 0;
      return stage == 2 ? mark.probe.outside : stage == 3 ? mark.slope() * step : mark.probe.distance;
    };
    for (; stage < stages && (near(start) || near(end)); ++stage) {
      Bracket bracket({start.t, measure(start)}, {end.t, measure(end)});
      const Bracket::End& low = bracket.low;
      const Bracket::End& high = bracket.high;
      const double enough = limit_ / 1024;
      std::optional<Mark> found;
      if (stage == 2 && low.second > limit_ && high.second > limit_) found = corner_between(start, end);
      if (found) {
        refine(start, *found, stage);
        return refine(*found, end, stage);
      }
      // At a corner with no normal, a mark may not know its distance from the borders.
      if ((low.second < 0) == (high.second < 0) || !std::isfinite(low.second - high.second) ||
          std::min(abs(low.second), abs(high.second)) <= (stage == 2 ? enough : limit_ / 8))
        continue;
      // Beside one border `outside` is level until it nears another, and false position crawls there. So after a
      // few steps every other one halves the bracket, which a double allows 53 times.
      constexpr int quick_steps = 6;
      constexpr int most_steps = quick_steps + 2 * std::numeric_limits<double>::digits;
      for (int k = 0; k < most_steps && (!found || abs(measure(*found)) > enough); ++k) {
        const double share = k > quick_steps && k % 2 == 1 ? 0.5 : bracket.share();
        found = at(std::lerp(low.first, high.first, share), found ? &*found : &start);
        if (!std::isfinite(measure(*found))) break;
        bracket.narrow({found->t, measure(*found)}, (measure(*found) < 0) == (low.second < 0));
      }
      found->on_border = stage == 2;
      refine(start, *found, stage + 1);
      return refine(*found, end, stage + 1);
    }
    marks_.push_back(end);
    marks_.back().follows = true;
  }

  /// A mark inside the patch, where the curve cuts a corner between two marks that are outside.
  [[nodiscard]] std::optional<Mark> corner_between(const Mark& start, const Mark& end) const {
    Interval inside(0, 1);
    for (const int axis : {0, 1}) {
      if (sheet_.patch->closed(axis, limit_)) continue;
      const double change = end.probe.uv[axis] - start.probe.uv[axis];
      const Interval& range = sheet_.patch->domain[axis];
      const auto [low, high] =
          std::minmax({(range.first - start.probe.uv[axis]) / change, (range.second - start.probe.uv[axis]) / change});
      inside = {std::max(inside.first, low), std::min(inside.second, high)};
    }
    constexpr double curved = 0.1;
    if (!(inside.first < inside.second + curved)) return std::nullopt;
    // `outside` is the greater of two functions, so it is least where they cross.
    Interval range(start.t, end.t);
    for (int k = 0; k < 48; ++k) {
      const Mark mid = at(middle(range), &start);
      if (mid.probe.outside <= limit_ / 4) return mid;
      if (mid.probe.outside > 4 * half_width(range) * mid.on_curve.first.norm()) break;
      (at(mid.t + half_width(range) / 1024, &mid).probe.outside < mid.probe.outside ? range.first : range.second) =
          mid.t;
    }
    return std::nullopt;
  }

  /// The last point in contact, and at most `room` beyond a border, on the way from one mark to the next.
  [[nodiscard]] Mark last_within(Mark inside, double outside, double room) const {
    for (int k = 0; k < 40 && abs(outside - inside.t) * inside.on_curve.first.norm() > limit_ / 4; ++k) {
      const Mark mid = at((inside.t + outside) / 2, &inside);
      if (touches(mid) && mid.probe.outside <= room) {
        inside = mid;
      } else {
        outside = mid.t;
      }
    }
    return inside;
  }

  /// A contact ends on a border that it crosses, but goes on beside one that it follows.
  [[nodiscard]] Mark fading(const Mark& inside, double outside) const {
    Mark on_border = last_within(inside, outside, std::max(inside.probe.outside + limit_ / 64, limit_ / 8));
    if (on_border.probe.outside <= 0) return on_border;
    const Mark beside = last_within(on_border, outside, infinity);
    return (beside.on_curve.point - on_border.on_curve.point).norm() > shortest_ ? beside : on_border;
  }

  /// Whether the curve follows a border from a mark towards the next. Along that, rounding puts marks anywhere.
  [[nodiscard]] bool follows_border(const Mark& mark, const Mark& next) const {
    const double share = std::min(shortest_ / widest_touch / (next.on_curve.point - mark.on_curve.point).norm(), 0.5);
    const Mark beside = at(std::lerp(mark.t, next.t, share), &mark);
    return touches(beside) && is_on_border(beside);
  }
  [[nodiscard]] bool is_on_border(const Mark& mark) const { return abs(mark.probe.outside) <= limit_ / 256; }

  [[nodiscard]] CurveContact::Point point_of(std::span<const Mark> run) const {
    const Mark& flattest = *std::ranges::min_element(run, {}, &Mark::sine);
    const bool tangent =
        square(flattest.slope()) <= limit_ * abs(flattest.bend()) / 64 || flattest.sine() * shortest_ <= limit_ / 64;
    Mark best = tangent ? flattest
                        : *std::ranges::min_element(run, {}, [](const Mark& mark) { return abs(mark.probe.distance); });
    for (int k = 0; k < 3 && !best.on_border; ++k) {
      const double t = best.t - (tangent ? best.slope() / best.bend() : best.probe.distance / best.slope());
      if (!std::isfinite(t) || t == best.t || (!curve_.closed() && (t < ends_.first || t > ends_.second))) break;
      const Mark next = at(t, &best);
      if (!touches(next)) break;
      best = next;
    }
    return {best.on_curve.point, best.t, tangent};
  }

  void add_contact(std::size_t first, std::size_t last, Meetings& out) const {
    const std::span<const Mark> run(&marks_[first], last - first + 1);
    const std::array beside{run.front().follows ? &marks_[first - 1] : nullptr,
                            last + 1 < marks_.size() && marks_[last + 1].follows ? &marks_[last + 1] : nullptr};
    const bool whole = run.front().t == ends_.first && run.back().t == ends_.second;
    const bool steep =
        std::ranges::all_of(run, [&](const Mark& mark) { return mark.sine() * shortest_ > 16 * limit_; });
    if (whole) return out.overlaps.push_back({ends_});
    if (!steep) {
      // A mark just beyond a border is in contact, but the contact ends on the border.
      const auto inner = [&](const Mark& end, const Mark& next) {
        const bool close = (end.on_curve.point - next.on_curve.point).norm() <= shortest_;
        return end.probe.outside > limit_ / 256 && next.on_border && close ? next : end;
      };
      const std::size_t second = std::min<std::size_t>(1, run.size() - 1);
      std::array ends{inner(run.front(), run[second]), inner(run.back(), run[run.size() - 1 - second])};
      std::array<bool, 2> fades{};
      double length = 0;
      for (const std::size_t k : {0, 1}) {
        if (beside[k] == nullptr) continue;
        const bool crosses_border = beside[k]->probe.outside > 0 && (ends[k].on_border || is_on_border(ends[k])) &&
                                    !follows_border(ends[k], *beside[k]);
        if (crosses_border && ends[k].on_border) continue;
        const Mark last = fading(ends[k], beside[k]->t);
        if (crosses_border && (last.on_curve.point - ends[k].on_curve.point).norm() <= shortest_) continue;
        ends[k] = last;
        fades[k] = last.probe.outside < 0 && !(is_on_border(last) && 2 * abs(last.probe.distance) < limit_);
      }
      Vector3 before = ends[0].on_curve.point;
      for (const Mark& mark : run) length += (mark.on_curve.point - std::exchange(before, mark.on_curve.point)).norm();
      length += (ends[1].on_curve.point - before).norm();
      if (length > (fades[0] || fades[1] ? shortest_ : std::min(shortest_, 16 * limit_)))
        return out.overlaps.push_back({{ends[0].t, ends[1].t}, fades});
    }
    out.points.push_back(point_of(run));
  }

  Meetings contacts() {
    // On a loop, start from a mark that is not in contact, so that no contact is cut by the seam.
    const bool round =
        curve_.closed() && !marks_.empty() && marks_.front().t == ends_.first && marks_.back().t == ends_.second;
    const auto gap = std::ranges::find_if(
        marks_, [&](const Mark& mark) { return !touches(mark) || (!mark.follows && mark.t != ends_.first); });
    if (round && gap != marks_.end() && gap != marks_.begin()) {
      const std::ptrdiff_t count = gap - marks_.begin();
      for (std::ptrdiff_t i = 1; i <= count - (touches(marks_[count]) ? 1 : 0); ++i)
        marks_.emplace_back(Mark(marks_[i])).t += 2 * half_width(ends_);
      marks_.erase(marks_.begin(), marks_.begin() + count);
      marks_.front().follows = false;
    }
    Meetings out;
    for (std::size_t first = 0; first < marks_.size(); ++first) {
      if (!touches(marks_[first])) continue;
      std::size_t last = first;
      while (last + 1 < marks_.size() && marks_[last + 1].follows && touches(marks_[last + 1])) ++last;
      add_contact(first, last, out);
      first = last;
    }
    return out;
  }

  const Curve& curve_;
  const Sheet& sheet_;
  double limit_;
  Budget& budget_;
  std::vector<Mark> marks_;
  Interval ends_;
  double shortest_ = 0;
};

}  // namespace

Meetings meet(const Curve& curve, const std::vector<BezierArc>& arcs, const Sheet& sheet, double limit,
              Budget& budget) {
  return Walk(curve, sheet, limit, budget).along(arcs);
}

}  // namespace segre::detail
