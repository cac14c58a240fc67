#include "planar/path_pieces.hpp"

#include <set>

#include "geometry/boxes.hpp"
#include "geometry/curves/basis.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// The most that a leg turns from its piece's chord. Two pieces in a smooth row then turn by less than a right angle.
constexpr double most_turn = 0.35;

double turn_between(const Vector3& from, const Vector3& to) { return std::atan2(cross(from, to).z(), from.dot(to)); }

bool all_within(const Polygon<Vector4>& points, const Vector3& x, double radius) {
  return std::ranges::all_of(points, [&](const Vector4& point) { return (projected(point) - x).norm() <= radius; });
}

bool is_gentle(const PathPiece& piece, double rounding) {
  // With weights that are alike, the parameter spreads over the piece.
  constexpr double most_weight_ratio = 4;
  const auto [light, heavy] = std::ranges::minmax(piece.points, {}, [](const Vector4& point) { return point.w(); });
  return heavy.w() <= most_weight_ratio * light.w() &&
         std::ranges::all_of(legs_of(piece.points, rounding), [&](const Vector3& leg) {
           return leg.dot(piece.chord) > std::cos(most_turn) * leg.norm() * piece.chord.norm();
         });
}

}  // namespace

Polygon<Vector4> part_of(Polygon<Vector4> points, const Interval& shares) {
  if (shares.second < 1) points = split(points, shares.second).first;
  return shares.first > 0 ? split(points, shares.first / shares.second).second : points;
}

Polygon<Vector3> legs_of(const Polygon<Vector4>& points, double rounding) {
  Polygon<Vector3> legs;
  for (std::size_t k = 1; k < points.size(); ++k) {
    const Vector3 leg = projected(points[k]) - projected(points[k - 1]);
    if (leg.norm() > rounding) legs.push_back(leg);
  }
  return legs;
}

PathPiece::PathPiece(Polygon<Vector4> given, std::size_t of_arc, const Interval& over)
    : points(std::move(given)),
      chord(projected(points.back()) - projected(points.front())),
      arc(of_arc),
      shares(over) {}

Vector3 PathPiece::velocity(double share) const {
  const auto [at, rate] = value_and_slope(points, share);
  return (rate.head<3>() - rate.w() * projected(at)) / at.w();
}

Vector3 PathPiece::point(double share) const { return projected(value_and_slope(points, share).first); }

// The piece rises along each of its tangents, so a line across one meets it once. The tangent there is tried next.
PathPiece::Foot PathPiece::foot(const Vector3& x) const {
  constexpr int most_rounds = 8;
  checkpoint(step_work / 2);
  Polygon<Vector4> about = points;
  for (Vector4& point : about) point.head<3>() -= point.w() * x;
  Foot found{0.5, 0, chord.normalized()};
  Vector3& way = found.tangent;
  for (int round = 0; round < most_rounds; ++round) {
    Bernstein heights;
    for (const Vector4& point : about) heights.push_back(way.dot(point.head<3>()));
    found.share = heights.front() >= 0 ? 0
                  : heights.back() <= 0
                      ? 1
                      : solve_in({0, 1}, found.share, true, [&](double t) { return value_and_slope(heights, t); });
    const auto [at, rate] = value_and_slope(about, found.share);
    const Vector3 offset = -projected(at);
    found.gap = std::copysign(offset.norm(), cross(way, offset).z());
    const Vector3 tangent = (rate.head<3>() + rate.w() * offset).normalized();
    // Where the curve stops, its tangent is lost in rounding.
    if (!(tangent.dot(chord) > std::cos(2 * most_turn) * chord.norm()) || (tangent - way).squaredNorm() <= epsilon)
      break;
    way = tangent;
  }
  return found;
}

PathPieces::PathPieces(const Curve& of, const Interval& range, double negligible)
    : curve(of), box(empty_box()), arcs_(bezier_arcs(of, range, 0)) {
  for (const BezierArc& arc : arcs_) box = hull(box, box_round(arc.points));
  rounding = coordinate_rounding * std::max(max_norm(box.low), max_norm(box.high));
  negligible_ = std::max(negligible, rounding);
  pieces_.reserve(arcs_.size());
  for (std::size_t arc = 0; arc < arcs_.size(); ++arc) add(PathPiece(arcs_[arc].points, arc));
  if (pieces_.empty()) pieces_.emplace_back(arcs_[0].points);
  find_joints();
  find_onward_runs();
}

void PathPieces::add(PathPiece piece) {
  checkpoint();
  const Vector3 last = projected(pieces_.empty() ? arcs_[0].points.front() : pieces_.back().points.back());
  if (all_within(piece.points, last, negligible_)) return;
  const auto [from, to] = piece.shares;
  const double half = middle(piece.shares);
  if (!is_gentle(piece, rounding) && !all_within(piece.points, projected(piece.points.front()), negligible_) &&
      from < half && half < to) {
    const auto [first, second] = split(piece.points);
    add(PathPiece(first, piece.arc, {from, half}));
    return add(PathPiece(second, piece.arc, {half, to}));
  }
  // Closing in on a sharp turn leaves a row of halves that one piece can hold.
  if (!pieces_.empty() && pieces_.back().arc == piece.arc) {
    const Interval both(pieces_.back().shares.first, to);
    if (PathPiece joined(part_of(arcs_[piece.arc].points, both), piece.arc, both); is_gentle(joined, rounding)) {
      pieces_.back() = std::move(joined);
      return;
    }
  }
  pieces_.push_back(std::move(piece));
}

void PathPieces::find_joints() {
  constexpr double smooth_turn = 1e-6;
  const bool spline = curve.kind() == CurveKind::spline;
  joints_.assign(size() + 1, curve.closed() ? PathJoint::plain : PathJoint::corner);
  for (std::size_t k = 1; k < size(); ++k) {
    const Polygon<Vector3> in = legs_of(pieces_[k - 1].points, rounding);
    const Polygon<Vector3> out = legs_of(pieces_[k].points, rounding);
    const bool kink = !in.empty() && !out.empty() &&
                      abs(turn_between(in.back(), out.front())) >
                          smooth_turn + 8 * rounding / std::min(in.back().norm(), out.front().norm());
    // A cusp may lie inside a tiny piece, and then only the chords show it.
    const bool corner = kink || abs(turn_between(pieces_[k - 1].chord, pieces_[k].chord)) > pi / 2;
    joints_[k] = !spline                                ? PathJoint::plain
                 : corner                               ? PathJoint::corner
                 : pieces_[k - 1].arc != pieces_[k].arc ? PathJoint::knot
                                                        : PathJoint::plain;
  }
}

void PathPieces::find_onward_runs() {
  std::vector<Interval> headings;
  headings.reserve(size());
  double heading = 0;
  for (const PathPiece& piece : pieces_) {
    heading = nearest_turn(std::atan2(piece.chord.y(), piece.chord.x()), heading, 2 * pi);
    Interval& range = headings.emplace_back(heading, heading);
    for (const Vector3& leg : legs_of(piece.points, rounding)) {
      const double own = heading + turn_between(piece.chord, leg);
      range = {std::min(range.first, own), std::max(range.second, own)};
    }
  }
  last_onward_.assign(size(), size() - 1);
  std::multiset<double> run;
  for (std::size_t first = 0, last = 0; last < size(); ++last) {
    checkpoint();
    run.insert({headings[last].first, headings[last].second});
    for (; first<last&& * run.rbegin() - *run.begin()> pi / 2; ++first) {
      last_onward_[first] = last - 1;
      for (const double end : {headings[first].first, headings[first].second}) run.erase(run.lower_bound(end));
    }
  }
}

double PathPieces::parameter(const PathSpot& spot) const {
  const PathPiece& piece = pieces_[spot.piece];
  return arcs_[piece.arc].parameter(curve, std::lerp(piece.shares.first, piece.shares.second, spot.share));
}

bool PathPieces::stays(const PathSpot& from, const PathSpot& to, const Vector3& x, double radius) const {
  for (std::size_t k = from.piece; k <= to.piece; ++k) {
    checkpoint(step_work / 10);
    const Interval shares(k == from.piece ? from.share : 0, k == to.piece ? to.share : 1);
    if (!all_within(part_of(pieces_[k].points, shares), x, radius)) return false;
  }
  return true;
}

}  // namespace segre::detail
