// What marching has found so far, ready to be asked whether a point is on it.
#pragma once

#include "marching/pair.hpp"

namespace segre::detail {

/// By a few chords.
double rough_length(const Curve& curve, const Interval& range);

/// A bounded curve with a polyline along it, each side of which turns by half a radian at most.
class Path {
 public:
  /// A parameter, and the point there.
  using Corner = std::pair<double, Vector3>;

  Path(Curve curve, const std::vector<Corner>& corners);
  explicit Path(const Curve& curve);

  /// The nearest point, if it is within `max_distance`.
  [[nodiscard]] std::optional<Vector3> nearest(const Vector3& x, double max_distance) const;

  /// The same, unless that is one of its ends.
  [[nodiscard]] std::optional<Vector3> foot(const Vector3& x, double max_distance) const;

  [[nodiscard]] const Curve& curve() const { return curve_; }

 private:
  struct Side {
    Interval range;
    Vector3 middle;
    Vector3 half;
    double radius;
  };

  Curve curve_;
  std::vector<Side> sides_;
  Box box_;
};

/// A point at which curves may end or meet.
struct Junction {
  /// In limits, of a point at which a curve was lost. Steps as short as the limit wander about that far.
  static constexpr double lost_extent = 64;

  Site site;
  /// How far its contact reaches.
  double extent = 0;
  PointKind kind = PointKind::crossing;
};

struct Known {
  /// Tangent curves and borders, at which a curve that runs into them ends.
  std::vector<Path> contacts;
  std::vector<Junction> junctions;
  /// Of either surface. Beside one, a curve may turn back within a length that its spans elsewhere do not resolve.
  std::vector<Vector3> singular_points;

  /// The junction whose contact a site is part of.
  [[nodiscard]] std::optional<std::size_t> junction_at(const Pair& pair, const Site& site) const;

  /// The nearest point of a curve, if the site is part of that curve's contact.
  [[nodiscard]] static std::optional<Vector3> on(const std::vector<Path>& paths, const Pair& pair, const Site& site) {
    return paths.empty() ? std::nullopt : on(paths, pair, site, pair.zone(site));
  }
  [[nodiscard]] static std::optional<Vector3> on(const std::vector<Path>& paths, const Pair& pair, const Site& site,
                                                 double max_distance);

  [[nodiscard]] bool covers(const Pair& pair, const Site& site) const {
    return (!junctions.empty() && junction_at(pair, site)) || on(contacts, pair, site);
  }

  /// A step from x along `heading`, shortened so that it cannot pass over a junction, a contact or a singular point.
  [[nodiscard]] double clear_step(const Vector3& x, const Vector3& heading, double step) const;

  std::size_t add(const Junction& junction) {
    junctions.push_back(junction);
    return junctions.size() - 1;
  }
};

}  // namespace segre::detail
