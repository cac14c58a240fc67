// Makes curves whole: those that run into a junction are taken to it, and joined to those that leave it the other way.
#pragma once

#include "marching/trace/tracer.hpp"

namespace segre::detail {

/// Returns how far from the surfaces that takes them.
double weld(const Pair& pair, std::vector<Track>& tracks, std::vector<Junction>& junctions);

}  // namespace segre::detail
