// Makes curves whole: those that run into a junction are taken to it, and joined to those that leave it the other way.
#pragma once

#include "marching/tracer.hpp"

namespace segre::detail {

void weld(const Pair& pair, std::vector<Track>& tracks, std::vector<Junction>& junctions);

}  // namespace segre::detail
