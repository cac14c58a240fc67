// The second half of wireframe(), for callers that find the edges themselves.
#pragma once

#include "segre/wireframe.hpp"

namespace segre::detail {

/// The edge of two faces in a box. What fails is recorded in it.
Edge edge_of(const Scene& scene, const std::array<std::size_t, 2>& pair, const std::optional<Box>& box,
             const Batch& batch, std::size_t budget = Options().budget);

/// Finds the vertices of edges, and cuts them into arcs. The batch's progress counts the faces.
Wireframe connect(std::vector<Edge> given, const Scene& scene, const Batch& batch);

}  // namespace segre::detail
