// The parts of a section that lie on both faces, from vertex to vertex.
#pragma once

#include <IntTools_Curve.hxx>

#include "sections.hpp"

namespace segre::occ {

struct SectionArc {
  Curve curve;
  /// The points of its vertices.
  std::array<Vector3, 2> ends;
};

struct Arcs {
  std::vector<SectionArc> curves;
  /// Where curves cross or end within the faces, and no vertex is yet.
  std::vector<Vector3> new_vertices;
  /// Points of contact.
  std::vector<Vector3> isolated;
};

/// `vertices` lie on both faces. Null if a curve leaves a face without passing one.
std::optional<Arcs> arcs_of(const Section& section, const std::vector<Ball>& vertices, IntTools_Context& context);

/// An arc with its parameter curves and its measured tolerance; several, if it passes a pole that is no vertex.
std::vector<IntTools_Curve> section_curves(const Section& section, const SectionArc& given);

}  // namespace segre::occ
