// Which arcs are edges.
//
// Arcs cut each carrier into regions, and a region is in the face or not. An arc is an edge just when it has the face
// on one side only, and that must hold on both its carriers. These are linear equations modulo 2. The points settle the
// regions that they lie in, and the equations then settle the small ones that hold none.
#pragma once

#include "model/solid/arcs.hpp"

namespace segre::detail {

/// For each arc, whether it is part of an edge.
std::vector<bool> select_arcs(const Carriers& carriers, const Candidates& candidates, double vertex_tolerance,
                              const Batch& batch);

/// The edges: the arcs that are used, with those that continue each other along one curve made one.
std::vector<CandidateArc> joined_along_curves(const Candidates& candidates, const std::vector<bool>& used);

/// For each carrier, the indices of its arcs.
std::vector<std::vector<std::size_t>> arcs_by_carrier(const std::vector<CandidateArc>& arcs, std::size_t carriers);

}  // namespace segre::detail
