// Curves as polylines for a workshop: in space, or unrolled into a flat template.
#pragma once

#include <iosfwd>

#include "plot/drawing.hpp"

namespace segre::plot {

struct Outlines {
  struct Part {
    /// The index of its curve in the answer.
    std::size_t curve;
    /// A loop repeats its first point.
    Chain points;
  };

  std::vector<Part> parts{};
  /// Whether z is 0 throughout.
  bool flat = false;
  /// On a template, the two sides of the seam, which meet when it is wrapped round.
  std::vector<Chain> seams{};
};

/// Throws InvalidInput for an unbounded curve. Without a chord error, it is a hundred-thousandth of their size.
Outlines outlines_of(const Intersection& answer, std::optional<double> chord_error);

/// On a plane, a cylinder or a cone, as seen from outside, with every length kept. Throws InvalidInput for any other.
/// The nappe that a cone's axis points into opens upwards, and the other downwards, clear of it.
Outlines unrolled(const Outlines& outlines, const Surface& surface);

void write_csv(const Outlines& outlines, std::ostream& out);
/// In the form of release 12, with the later header variable $INSUNITS if there is a unit.
void write_dxf(const Outlines& outlines, std::optional<LengthUnit> unit, std::ostream& out);
/// At true scale. The outlines must be flat.
void write_template(const Outlines& outlines, LengthUnit unit, std::ostream& out);

}  // namespace segre::plot
