// A thin contact that fades along its length. No whole line or conic holds for it, and where the surfaces do not cross,
// their own curve lacks it.
#pragma once

#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {

/// Follows a contact both ways, until it fades, leaves the box or reaches a curve of the answer. Adds it as a tangent
/// line or spline, with its ends. False if neither is proved.
bool add_fading_contact(const LocalPencil& local, const Lack& lack, Intersection& answer);

}  // namespace segre::detail
