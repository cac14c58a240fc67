#include "numeric/linear/singular.hpp"

#include <Eigen/Cholesky>
#include <Eigen/SVD>

namespace segre::detail {

Singular::Singular(const Eigen::MatrixXd& matrix) {
  Eigen::MatrixXd square = Eigen::MatrixXd::Zero(std::max(matrix.rows(), matrix.cols()), matrix.cols());
  square.topRows(matrix.rows()) = matrix;
  // Givens rotations make it triangular, which keeps the right singular vectors.
  for (Eigen::Index j = 0; j < square.cols(); ++j) {
    for (Eigen::Index i = j + 1; i < square.rows(); ++i) {
      Eigen::JacobiRotation<double> rotation;
      rotation.makeGivens(square(j, j), square(i, j));
      square.rightCols(square.cols() - j).applyOnTheLeft(j, i, rotation.adjoint());
    }
  }
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> solver(square.topRows(square.cols()),
                                                                            Eigen::ComputeFullV);
  values = solver.singularValues();
  vectors = solver.matrixV();
}

// The squared singular values are the eigenvalues of the Gram matrix, whose trace bounds them. Cholesky's method
// succeeds just when all exceed what is taken from the diagonal.
bool has_full_rank(const Eigen::MatrixXd& matrix, double share) {
  Eigen::MatrixXd gram = matrix.transpose().lazyProduct(matrix);
  gram.diagonal().array() -= 2 * share * share * gram.trace();
  return gram.llt().info() == Eigen::Success;
}

}  // namespace segre::detail
