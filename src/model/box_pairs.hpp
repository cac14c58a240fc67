// Which of many boxes meet.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "segre/types.hpp"

namespace segre::detail {

/// The pairs of boxes within `margin` of each other, the lesser index first, in order. Sides may be infinite.
std::vector<std::array<std::size_t, 2>> meeting_boxes(std::span<const Box> boxes, double margin);

/// How many such pairs there are, or some number above `most`.
std::size_t count_meeting_boxes(std::span<const Box> boxes, double margin, std::size_t most);

}  // namespace segre::detail
