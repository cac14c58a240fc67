#include "model/solid/segment_grid.hpp"

#include <numeric>

#include "geometry/curves/evaluate.hpp"
#include "model/solid/face_chart.hpp"

namespace segre::detail {

std::vector<Interval> gaps_between(std::vector<Interval> ranges, double period) {
  double covered = -infinity;
  for (Interval& range : ranges) {
    const double start = wrapped(range.first, 0, period);
    range = {start, start + (range.second - range.first)};
    covered = std::max(covered, range.second - period);
  }
  std::ranges::sort(ranges);
  std::vector<Interval> gaps;
  for (const Interval& range : ranges) {
    if (range.first > covered) gaps.emplace_back(covered, range.first);
    covered = std::max(covered, range.second);
  }
  std::ranges::stable_sort(gaps, std::greater(), [](const Interval& gap) { return gap.second - gap.first; });
  return gaps;
}

long SegmentGrid::Axis::index(double x) const {
  // No trace winds this far, and a long holds it.
  constexpr double most = 1e9;
  const double place = std::floor((x - start) / width);
  if (std::isnan(place)) return 0;
  return static_cast<long>(period > 0 ? std::clamp(place, -most, most)
                                      : std::clamp(place, 0.0, static_cast<double>(count - 1)));
}

/// Column by column, with a margin for the rounding of a crossing.
template <class Visit>
void SegmentGrid::each_cell(const Ends& ends, Visit visit) const {
  constexpr double margin = 1e-6;
  const auto range = [&](int axis, double a, double b) {
    const Axis& along = axes_[axis];
    const long low = along.index(std::min(a, b) - margin * along.width);
    return std::pair(low, std::min(along.index(std::max(a, b) + margin * along.width), low + along.count - 1));
  };
  const auto& [p, q] = ends;
  const auto [first, last] = range(0, p.x(), q.x());
  for (long u = first; u <= last; ++u) {
    const bool whole = p.x() == q.x() || last - first + 1 == axes_[0].count;
    const auto height = [&](double column, const Ends& of) {
      const double share = (axes_[0].start + column * axes_[0].width - of[0].x()) / (of[1].x() - of[0].x());
      return std::lerp(of[0].y(), of[1].y(), std::clamp(share, 0.0, 1.0));
    };
    const auto [low, high] = whole ? range(1, p.y(), q.y())
                                   : range(1, height(static_cast<double>(u) - margin, ends),
                                           height(static_cast<double>(u + 1) + margin, ends));
    for (long v = low; v <= high; ++v) visit(cell(u, v));
  }
}

SegmentGrid::SegmentGrid(std::vector<Ends> segments, const std::array<double, 2>& periods)
    : segments_(std::move(segments)) {
  constexpr double segments_per_cell = 4;
  const double cells = 1 + static_cast<double>(segments_.size()) / segments_per_cell;
  // How many times the segments together span each axis.
  std::array<double, 2> spans{};
  for (const int axis : {0, 1}) {
    Interval range(infinity, -infinity);
    for (const auto& [p, q] : segments_) {
      range = {std::min({range.first, p[axis], q[axis]}), std::max({range.second, p[axis], q[axis]})};
      spans[axis] += abs(q[axis] - p[axis]);
    }
    if (periods[axis] > 0 || !(range.first < range.second)) range = {0, periods[axis] > 0 ? periods[axis] : 1};
    axes_[axis] = {range.first, range.second - range.first, periods[axis]};
    spans[axis] = 1 + spans[axis] / axes_[axis].width;
  }
  // The segments then pass through the fewest cells.
  for (const int axis : {0, 1}) {
    const double count = sqrt(cells * spans[1 - axis] / spans[axis]);
    axes_[axis].count = count > 1 ? static_cast<long>(std::min(count, cells)) : 1;
    axes_[axis].width /= static_cast<double>(axes_[axis].count);
  }
  starts_.assign(static_cast<std::size_t>(axes_[0].count * axes_[1].count) + 1, 0);
  for (const Ends& ends : segments_) each_cell(ends, [&](std::size_t i) { ++starts_[i]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  for (std::size_t k = 0; k < segments_.size(); ++k)
    each_cell(segments_[k], [&](std::size_t i) { entries_[--starts_[i]] = k; });
}

auto SegmentGrid::crossings(const Vector2& from, int axis, std::size_t count) const -> std::vector<Crossing> {
  const int other = 1 - axis;
  const Axis& along = axes_[axis];
  const long row = axes_[other].index(from[other]);
  std::vector<Crossing> found;
  // Each crossing is taken from the cell that it lies in.
  const auto gather = [&](long column) {
    const std::size_t before = found.size();
    const std::size_t i = axis == 0 ? cell(column, row) : cell(row, column);
    for (std::size_t k = starts_[i]; k < starts_[i + 1]; ++k) {
      const auto& [p, q] = segments_[entries_[k]];
      const double period = axes_[other].period;
      const double level = period > 0 ? nearest_turn(from[other], (p[other] + q[other]) / 2, period) : from[other];
      if ((p[other] < level) == (q[other] < level)) continue;
      const double share = (level - p[other]) / (q[other] - p[other]);
      const double place = std::lerp(p[axis], q[axis], share);
      if (along.reduced(along.index(place)) != along.reduced(column)) continue;
      const double ahead = place - from[axis];
      found.push_back({along.period > 0 ? nearest_turn(ahead, 0, along.period) : ahead, entries_[k], level, share});
    }
    return found.size() - before;
  };
  const long home = along.index(from[axis]);
  gather(home);
  long left = along.count - 1;
  for (const long way : {1, -1}) {
    std::size_t seen = 0;
    for (long column = home + way; seen < count && left > 0; column += way, --left) {
      if (along.period == 0 && (column < 0 || column >= along.count)) break;
      seen += gather(column);
    }
  }
  return found;
}

}  // namespace segre::detail
