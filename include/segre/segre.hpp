// All of segre but segre/exact.hpp, which needs Boost.
#pragma once

#include <Eigen/Geometry>

#include "segre/approach.hpp"
#include "segre/batch.hpp"
#include "segre/curve.hpp"
#include "segre/implicit.hpp"
#include "segre/intersect.hpp"
#include "segre/nurbs.hpp"
#include "segre/pencil.hpp"
#include "segre/planar.hpp"
#include "segre/planar_path.hpp"
#include "segre/solid.hpp"
#include "segre/stop.hpp"
#include "segre/surface.hpp"
#include "segre/surface_map.hpp"
#include "segre/wireframe.hpp"
