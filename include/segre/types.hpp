// The vocabulary of the other headers: vectors, boxes, intervals and the one exception.
#pragma once

#include <Eigen/Core>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "segre/compiler.hpp"

namespace segre {

// None of these is over-aligned, so a user's -march cannot change the ABI.
using Vector2 = Eigen::Matrix<double, 2, 1, Eigen::DontAlign>;
using Vector3 = Eigen::Vector3d;
using Vector4 = Eigen::Matrix<double, 4, 1, Eigen::DontAlign>;
using Matrix4 = Eigen::Matrix<double, 4, 4, Eigen::DontAlign>;

/// A range of parameters, first <= second. Either end may be infinite.
using Interval = std::pair<double, double>;

/// An axis-aligned box, faces included.
struct Box {
  Vector3 low{0, 0, 0};
  Vector3 high{0, 0, 0};
};

/// No coordinate or radius may be larger than this, and no radius smaller than its inverse.
inline constexpr double max_length = 1e50;

/// The highest degree of a spline, a patch or a Bézier curve.
inline constexpr int max_degree = 25;

/// Thrown for input that means nothing. `what()` is "field: cause".
class SEGRE_API InvalidInput : public std::invalid_argument {
 public:
  InvalidInput(const std::string& field, const std::string& cause)
      : std::invalid_argument(field + ": " + cause), field_length_(field.size()) {}

  [[nodiscard]] std::string field() const { return {what(), field_length_}; }
  [[nodiscard]] std::string cause() const { return what() + field_length_ + 2; }

 private:
  std::size_t field_length_;
};

namespace detail {
/// Marks the constructors that are the library's own, and check nothing.
struct Unchecked {};
}  // namespace detail

/// The library's version, as "major.minor.patch".
SEGRE_API std::string_view version();

}  // namespace segre
