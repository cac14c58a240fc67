#include "model/mesh/triangulation.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numbers>

#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// A flip or a step of a walk.
constexpr Work edge_work = 100;

}  // namespace

Triangulation::Triangulation(const std::array<std::size_t, 2>& cells, const std::array<bool, 2>& periodic)
    : cell(extent / static_cast<std::int64_t>(std::max(cells[0], cells[1]))),
      sizes_{cell * static_cast<std::int64_t>(cells[0]), cell * static_cast<std::int64_t>(cells[1])},
      periodic_(periodic),
      columns_(cells[1] + (periodic[1] ? 0 : 1)) {
  const std::size_t rows = cells[0] + (periodic[0] ? 0 : 1);
  for (std::size_t k = 0; k < rows * columns_; ++k)
    places.push_back({cell * static_cast<std::int64_t>(k / columns_), cell * static_cast<std::int64_t>(k % columns_)});
  neighbours_.resize(places.size());
  const auto at = [&](std::size_t i, std::size_t j) { return i % rows * columns_ + j % columns_; };
  for (std::size_t i = 0; i < cells[0]; ++i) {
    for (std::size_t j = 0; j < cells[1]; ++j) {
      checkpoint();
      add({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
      add({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
}

Triangulation::Place Triangulation::offset(std::size_t from, const Place& to) const {
  Place step{to[0] - places[from][0], to[1] - places[from][1]};
  for (const std::size_t axis : {0, 1}) {
    if (periodic_[axis] && 2 * std::abs(step[axis]) > sizes_[axis])
      step[axis] += step[axis] > 0 ? -sizes_[axis] : sizes_[axis];
  }
  return step;
}

std::int64_t Triangulation::turn(std::size_t a, std::size_t b, const Place& c) const {
  const Place first = offset(a, places[b]);
  const Place second = offset(a, c);
  return first[0] * second[1] - first[1] * second[0];
}

bool Triangulation::fixed(const Edge& edge) const {
  return fixed_.contains(edge.first, edge.second) || fixed_.contains(edge.second, edge.first);
}

void Triangulation::add(const Triangle& triangle) {
  for (std::size_t k = 0; k < 3; ++k) {
    apexes_.set(triangle[k], triangle[(k + 1) % 3], triangle[(k + 2) % 3]);
    neighbours_[triangle[k]] = triangle[(k + 1) % 3];
  }
}

std::optional<Triangulation::Edge> Triangulation::flip(const Edge& edge) {
  checkpoint(edge_work);
  const auto [a, b] = edge;
  const std::size_t left = apex(a, b).value();
  const std::size_t right = apex(b, a).value();
  if (turn(left, a, places[right]) <= 0 || turn(right, b, places[left]) <= 0) return std::nullopt;
  apexes_.erase(a, b);
  apexes_.erase(b, a);
  add({left, a, right});
  add({right, b, left});
  return Edge(left, right);
}

// An edge is Delaunay if the two angles that face it add up to no more than a half turn.
void Triangulation::make_delaunay(std::vector<Edge> doubtful) {
  // Four points of a grid are on one circle, and rounding must not flip their diagonal for ever.
  constexpr double margin = 1e-9;
  const auto angle = [&](std::size_t at, std::size_t a, std::size_t b) {
    const Place first = offset(at, places[a]);
    const Place second = offset(at, places[b]);
    return std::atan2(static_cast<double>(turn(at, a, places[b])),
                      static_cast<double>(first[0] * second[0] + first[1] * second[1]));
  };
  while (!doubtful.empty()) {
    const auto [a, b] = doubtful.back();
    doubtful.pop_back();
    const std::optional<std::size_t> left = apex(a, b);
    const std::optional<std::size_t> right = apex(b, a);
    if (left && right && !fixed({a, b}) && angle(*left, a, b) + angle(*right, b, a) > std::numbers::pi + margin &&
        flip({a, b}))
      doubtful.insert(doubtful.end(), {{a, *left}, {*left, b}, {b, *right}, {*right, a}});
  }
}

// In a Delaunay triangulation, crossing any edge that faces the point leads to it.
Triangulation::Triangle Triangulation::locate(const Place& place) const {
  std::size_t a = places.size() - 1;
  const Place step = offset(a, place);
  if (std::max(std::abs(step[0]), std::abs(step[1])) > cell)
    a = static_cast<std::size_t>(place[0] / cell) * columns_ + static_cast<std::size_t>(place[1] / cell);
  Triangle here{a, neighbours_[a], apex(a, neighbours_[a]).value()};
  for (std::size_t inside = 0; inside < 3;) {
    checkpoint(edge_work);
    const auto [p, q, r] = here;
    const bool beyond = turn(p, q, place) < 0;
    here = beyond ? Triangle{p, apex(q, p).value(), q} : Triangle{q, r, p};
    inside = beyond ? 0 : inside + 1;
  }
  return here;
}

std::size_t Triangulation::insert(Place place) {
  for (std::int64_t attempt = 1;; ++attempt) {
    for (const std::size_t axis : {0, 1})
      place[axis] = periodic_[axis] ? (place[axis] % sizes_[axis] + sizes_[axis]) % sizes_[axis]
                                    : std::clamp<std::int64_t>(place[axis], 1, sizes_[axis] - 1);
    const auto [a, b, c] = locate(place);
    if (turn(a, b, place) == 0 || turn(b, c, place) == 0 || turn(c, a, place) == 0) {
      const auto axis = static_cast<std::size_t>(attempt % 2);
      place[axis] += 2 * place[axis] < sizes_[axis] ? attempt : -attempt;
      continue;
    }
    const std::size_t added = places.size();
    places.push_back(place);
    neighbours_.push_back(a);
    for (const Triangle& part : {Triangle{a, b, added}, {b, c, added}, {c, a, added}}) add(part);
    make_delaunay({{a, b}, {b, c}, {c, a}});
    return added;
  }
}

// Each has its first vertex on the right of the segment. Null if one is fixed, or a vertex lies on the segment.
std::optional<std::vector<Triangulation::Edge>> Triangulation::edges_across(std::size_t from, std::size_t to) const {
  const auto side = [&](std::size_t vertex) { return turn(from, to, places[vertex]); };
  Edge edge(neighbours_[from], apex(from, neighbours_[from]).value());
  while (side(edge.first) >= 0 || side(edge.second) <= 0) {
    edge = {edge.second, apex(from, edge.second).value()};
    if (edge.first == neighbours_[from]) return std::nullopt;
  }
  std::vector<Edge> crossed;
  while (!fixed(edge)) {
    checkpoint(edge_work);
    crossed.push_back(edge);
    const std::size_t next = apex(edge.second, edge.first).value();
    if (next == to) return crossed;
    if (side(next) == 0) break;
    (side(next) < 0 ? edge.first : edge.second) = next;
  }
  return std::nullopt;
}

// Of the edges that cross a segment, one at least can always be flipped (Sloan, 1993).
bool Triangulation::constrain(std::size_t from, std::size_t to) {
  if (from == to || fixed({from, to})) return false;
  std::vector<Edge> made;
  if (!apex(from, to)) {
    const std::optional<std::vector<Edge>> crossed = edges_across(from, to);
    if (!crossed) return false;
    const auto sign = [&](std::size_t vertex) {
      return std::clamp<std::int64_t>(turn(from, to, places[vertex]), -1, 1);
    };
    for (std::deque<Edge> waiting(crossed->begin(), crossed->end()); !waiting.empty(); waiting.pop_front()) {
      const Edge edge = flip(waiting.front()).value_or(waiting.front());
      sign(edge.first) * sign(edge.second) < 0 ? waiting.push_back(edge) : made.push_back(edge);
    }
  }
  border_.emplace_back(from, to);
  fixed_.set(from, to);
  make_delaunay(std::move(made));
  return true;
}

std::optional<std::vector<Triangulation::Triangle>> Triangulation::region() {
  std::vector<Edge> waiting = border_.empty() ? std::vector{Edge(0, neighbours_[0])} : border_;
  EdgeMap seen;
  std::vector<Triangle> found;
  while (!waiting.empty()) {
    checkpoint(edge_work);
    const auto [a, b] = waiting.back();
    waiting.pop_back();
    const std::optional<std::size_t> c = apex(a, b);
    if (!c || seen.contains(a, b)) continue;
    found.push_back({a, b, *c});
    for (const auto& [from, to] : {Edge(a, b), Edge(b, *c), Edge(*c, a)}) {
      if (fixed_.contains(to, from)) return std::nullopt;
      seen.set(from, to);
      if (!fixed_.contains(from, to)) waiting.emplace_back(to, from);
    }
  }
  return found;
}

}  // namespace segre::detail
