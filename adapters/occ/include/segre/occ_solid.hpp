// A solid from fitted surfaces, as OpenCASCADE's.
#pragma once

#include <TopoDS_Solid.hxx>
#include <vector>

#include "segre/solid.hpp"

namespace segre::occ {

/// One for each body, with its voids. Closed faces are cut as for STEP, and parameter curves are added. Each result
/// passes BRepCheck_Analyzer. Throws InvalidInput if the solid is not closed, or OpenCASCADE rejects a body.
SEGRE_API std::vector<TopoDS_Solid> from_solid(const Solid& solid);

}  // namespace segre::occ
