// Points at which two planes or quadrics meet or nearly meet, found without their curve.
//
// A connected piece of contact either reaches a face of the box, or has its least gap inside. On a face the surfaces
// are two conics, which meet or come nearest on the lines of a singular member of their pencil. Inside, the gap is
// least where the normals agree, and that is the vertex of a member of the surfaces' own pencil. Complex points count
// by their real parts, so a contact is found whether or not the surfaces cross there.
#pragma once

#include <vector>

#include "certify/gap.hpp"
#include "quadrics/construct/rulings.hpp"

namespace segre::detail {

using Witnesses = std::vector<Witness>;

class WitnessSearch {
 public:
  /// Witnesses lie in the region, with a gap of at most its limit.
  WitnessSearch(const Certifier& surfaces, const Gap& gap, const Region& region)
      : surfaces_(surfaces), gap_(gap), region_(region) {}

  /// At the vertices of the members that are singular or nearly so, and on planes through those. `frame` suits the
  /// pair.
  [[nodiscard]] Witnesses at_vertices(const Frame& frame) const;

  /// On the faces and edges of a box.
  void add_on_faces(const Box& box, Witnesses& out) const;

  /// On the three planes through a frame's origin.
  void add_on_planes(const Frame& frame, Witnesses& out) const;

 private:
  /// Both surfaces in a frame, and the box that witnesses are wanted in.
  struct Local {
    Frame frame;
    std::array<Matrix<double>, 2> matrices;
    Box box;
  };

  [[nodiscard]] Local local(const Frame& frame, const Box& box) const;
  void add(const Local& in, const Vector3& y, Witnesses& out) const;
  void add_if_near(const Local& in, const Vector3& y, Witnesses& out) const;
  void add_on_line(const Local& in, const Vector3& point, const Vector3& direction, Witnesses& out) const;
  void add_on_plane(const Local& in, const Vector3& point, const Vector3& x, const Vector3& y, Witnesses& out) const;

  const Certifier& surfaces_;
  const Gap& gap_;
  const Region& region_;
};

}  // namespace segre::detail
