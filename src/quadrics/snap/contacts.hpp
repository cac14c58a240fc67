// Where two surfaces cross by less than the tolerance, a move within it can part them altogether. That answer is proved
// like any other, but users want the contact. This test only ever rejects, so it can cost simplicity but never truth.
#pragma once

#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {

/// Whether any of an answer is in the region.
bool enters(const Intersection& answer, const Region& region);

/// Points of a clipped answer's curves, wherever the surfaces meet at a small angle and here and there elsewhere. The
/// smallest angle comes first.
std::vector<Vector3> contact_samples(const LocalPencil& local, const Intersection& unsimplified);

/// Whether the surfaces touch all the way from each of those to the nearest point of the proposal.
bool keeps_contacts(const LocalPencil& local, const std::vector<Vector3>& samples, const Intersection& proposal);

}  // namespace segre::detail
