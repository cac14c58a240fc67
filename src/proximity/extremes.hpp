// Turns guesses into the local extremes of the distance between two curves, or into ranges where it is constant.
#pragma once

#include "segre/approach.hpp"
#include "spline/arcs.hpp"

namespace segre::detail {

/// A curve as it is searched.
struct Side {
  const Curve* curve;
  /// The domain, or as much of it as is searched.
  Interval range;
  /// None for a line.
  std::vector<BezierArc> arcs{};
};

using Place = std::array<double, 2>;

class Extremes {
 public:
  /// `sense` is 1 for minima and -1 for maxima.
  Extremes(const std::array<Side, 2>& sides, double sense, const ApproachOptions& options, Approaches& out)
      : sides_(sides),
        sense_(sense),
        options_(options),
        found_(sense > 0 ? out.minima : out.maxima),
        parallels_(out.parallels) {}

  /// A parameter that is `fixed` is at an end or a corner. False if the guess is part of a parallel.
  bool offer(Place place, std::array<bool, 2> fixed);

  /// Drops what lies in a parallel, and sorts the rest.
  void finish();

 private:
  /// `sense` times half the squared distance, by the lengths along the curves.
  struct Local {
    std::array<Derivatives, 2> at;
    std::array<double, 2> speeds;
    double distance;
    double noise;  // Of a distance.
    std::array<double, 2> slopes;
    std::array<double, 2> bends;
    double mixed;

    [[nodiscard]] double determinant() const { return bends[0] * bends[1] - square(mixed); }
  };

  [[nodiscard]] Local local(const Place& place) const;
  [[nodiscard]] double inside(std::size_t side, double t) const;
  Local polish(Place& place, std::array<bool, 2>& fixed) const;
  /// Makes one parameter stationary. False if an end holds it.
  bool settle(Place& place, std::size_t side, Local& here) const;
  [[nodiscard]] bool rises_from_corner(const Place& place, std::size_t side, const Local& here) const;
  [[nodiscard]] bool rises_along_valley(const Place& place, std::size_t driver, bool other_fixed,
                                        const Local& here) const;
  [[nodiscard]] std::optional<Parallel> parallel_through(const Place& place, std::size_t driver, bool other_fixed,
                                                         const Local& here) const;
  [[nodiscard]] bool in_parallel(const Place& place, double distance) const;
  void keep(const Place& place, const Local& here);

  const std::array<Side, 2>& sides_;
  double sense_;
  const ApproachOptions& options_;
  std::vector<Approach>& found_;
  std::vector<Parallel>& parallels_;
};

}  // namespace segre::detail
