// The distance of one piece of a path from another, along the first.
#pragma once

#include "planar/path_pieces.hpp"

namespace segre::detail {

/// A contact must come within `touch`, and it lasts until the gap exceeds `part`.
struct ContactWidths {
  double touch;
  double part;
  double rounding;
};

struct GapSample {
  /// On the first piece.
  double share;
  PathPiece::Foot foot;
};

struct GapProfile {
  /// Each contact has one of these or one of the stops. Among them are its crossings and its closest approaches.
  std::vector<GapSample> samples;
  /// Where the pieces are not in contact, in order. With none between two samples or stops, they are in contact there.
  std::vector<Interval> breaks;
};

/// The stops ascend from 0 to 1, and include the feet of the second piece's ends if those are in contact.
GapProfile gap_profile(const PathPiece& a, const PathPiece& b, std::span<const double> stops,
                       const ContactWidths& widths);

}  // namespace segre::detail
