// Judges an answer against the contract of docs/tolerance.md, with geometry of its own in long double.
//
// It relies on the library for the fields of a surface and the points of a curve. The library's nearest points,
// clipping and polylines only add places to look, so a fault in them cannot make a wrong answer pass.
#pragma once

#include <algorithm>
#include <string>

#include "segre/intersect.hpp"

namespace segre::test {

/// The distance from a point to a surface, or to the kept nappe of a cone.
double off(const Surface& surface, const Vector3& point);

/// Empty if no fault is found, and otherwise the first one, as "what by how much at where". Without a box the answer is
/// judged round a bounded surface, or else over the default region; two unbounded surfaces must then be natural
/// quadrics.
std::string fault(const Surface& a, const Surface& b, const Options& options, const Intersection& answer);

/// The "what" of a fault.
inline std::string kind_of_fault(const std::string& text) {
  return text.substr(0, std::min({text.find(" by "), text.find(" at "), text.find(':')}));
}

}  // namespace segre::test
