// All of segre but segre/exact.hpp, which needs Boost.
#pragma once

#include <Eigen/Geometry>

#include "segre/curve.hpp"
#include "segre/intersect.hpp"
#include "segre/nurbs.hpp"
#include "segre/pencil.hpp"
#include "segre/surface.hpp"
