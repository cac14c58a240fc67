// The singular value decomposition, kept in one translation unit as it is slow to compile.
#pragma once

#include <Eigen/Core>

namespace segre::detail {

struct Singular {
  explicit Singular(const Eigen::MatrixXd& matrix);

  /// How many values are at most `share` of the largest.
  [[nodiscard]] Eigen::Index nullity(double share) const { return (values.array() <= share * values[0]).count(); }

  /// Descending, one for each column.
  Eigen::VectorXd values;
  /// The right singular vectors, as columns.
  Eigen::MatrixXd vectors;
};

/// True only if Singular(matrix).nullity(share) is 0, and far quicker. The share must be well above √epsilon.
bool has_full_rank(const Eigen::MatrixXd& matrix, double share);

}  // namespace segre::detail
