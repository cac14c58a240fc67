#include <complex>

#include "geometry/internals.hpp"
#include "geometry/validate.hpp"
#include "numeric/linear/singular.hpp"
#include "segre/implicit.hpp"
#include "spline/patch.hpp"

namespace segre {

using namespace detail;

namespace {

/// A singular value below this share of the largest is 0.
constexpr double rounding = 1e-12;

/// Σ net[i][j] sⁱ (1 − s)^(p − i) tʲ (1 − t)^(q − j), with the two factors of each parameter given apart.
template <class T>
Eigen::Matrix<T, 4, 1> homogeneous_at(const std::vector<Vector4>& net, const std::array<int, 2>& degree,
                                      const std::array<T, 2>& s, const std::array<T, 2>& t) {
  const auto monomial = [](const std::array<T, 2>& x, int k, int of) {
    T value(1);
    for (int i = 0; i < of; ++i) value *= x[i < k ? 1 : 0];
    return value;
  };
  Eigen::Matrix<T, 4, 1> total = Eigen::Matrix<T, 4, 1>::Zero();
  for (int i = 0; i <= degree[0]; ++i) {
    for (int j = 0; j <= degree[1]; ++j)
      total += monomial(s, i, degree[0]) * monomial(t, j, degree[1]) * net[i * (degree[1] + 1) + j].cast<T>();
  }
  return total;
}

std::vector<std::array<int, 3>> monomials_up_to(int degree) {
  std::vector<std::array<int, 3>> all;
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; i + j <= degree; ++j) {
      for (int k = 0; i + j + k <= degree; ++k) all.push_back({i, j, k});
    }
  }
  return all;
}

/// From the frame's coordinates to the model's.
std::vector<Monomial> expanded(const Eigen::VectorXd& local, int degree, const Frame& frame) {
  const std::vector<std::array<int, 3>> powers = monomials_up_to(degree);
  std::vector<Monomial> result;
  for (const std::array<int, 3>& wanted : powers) {
    double total = 0;
    double terms = 0;
    for (std::size_t k = 0; k < powers.size(); ++k) {
      double factor = 1;
      for (int c = 0; c < 3; ++c) {
        const int spare = powers[k][c] - wanted[c];
        factor *= spare < 0 ? 0
                            : binomials(powers[k][c])[spare] * std::pow(-frame.origin[c] / frame.scale, spare) /
                                  std::pow(frame.scale, wanted[c]);
      }
      total += factor * local[static_cast<Eigen::Index>(k)];
      terms += abs(factor);
    }
    if (abs(total) > 64 * epsilon * terms) result.push_back({wanted, total});
  }
  const double most =
      std::ranges::max(result, {}, [](const Monomial& term) { return abs(term.coefficient); }).coefficient;
  for (Monomial& term : result) term.coefficient /= most;
  return result;
}

}  // namespace

// A moving plane of bidegree (2p − 1, q − 1) has the patch's point at each parameter on it. Those planes are a null
// space.
ImplicitPatch::ImplicitPatch(const NurbsSurface& patch) : patch_(patch) {
  const Patch& prepared = *patch_of(patch_);
  const int p = patch.degree[0];
  const int q = patch.degree[1];
  if (std::max(p, q) > 3) throw InvalidInput("degree", "must be 3 at most for an implicit form");
  if (prepared.cells.size() != 1) throw InvalidInput("points", "must make one Bézier span for an implicit form");
  const Cell& cell = prepared.cells[0];
  origin_ = cell.center();
  scale_ = cell.radius();
  Eigen::MatrixXd products = Eigen::MatrixXd::Zero(6 * p * q, 8 * p * q);
  for (int k = 0; k < (p + 1) * (q + 1); ++k) {
    const Vector4& point = cell.net.entries[k];
    const double weight = binomials(p)[k / (q + 1)] * binomials(q)[k % (q + 1)] * point.w() / cell.net.entries[0].w();
    net_.push_back(weighted((projected(point) - origin_) / scale_, weight));
    for (int term = 0; term < 2 * p * q; ++term) {
      const int row = (k / (q + 1) + term / q) * 2 * q + k % (q + 1) + term % q;
      products.block<1, 4>(row, 4 * term) = net_.back().transpose();
    }
  }
  const Singular singular(products);
  const Eigen::MatrixXd planes = singular.vectors.rightCols(singular.nullity(rounding));
  for (int c = 0; c < 4; ++c) planes_[c] = planes(Eigen::seqN(c, 2 * p * q, 4), Eigen::seqN(0, planes.cols()));
}

ImplicitPatch::Rows ImplicitPatch::matrix(const Vector3& point) const {
  check_position(point, "point");
  const Vector3 x = (point - origin_) / scale_;
  return x[0] * planes_[0] + x[1] * planes_[1] + x[2] * planes_[2] + planes_[3];
}

// The equation is the null vector of the monomials at points of the surface. Complex parameters spread those best.
std::optional<std::vector<Monomial>> ImplicitPatch::polynomial() const {
  using Complex = std::complex<double>;
  const std::array<int, 2>& degrees = patch_.get_if<NurbsSurface>()->degree;
  for (int degree = 1; degree <= 2 * degrees[0] * degrees[1] && std::max(degrees[0], degrees[1]) <= 2; ++degree) {
    const std::vector<std::array<int, 3>> powers = monomials_up_to(degree);
    const auto count = std::ssize(powers);
    Eigen::MatrixXd values(4 * count, count);
    for (Eigen::Index k = 0; k < 2 * count; ++k) {
      const auto parameter = [&](double rate) {
        const Complex away = std::polar(0.5 + std::fmod(rate * static_cast<double>(k), 1.0),
                                        2 * pi * rate * rate * static_cast<double>(k + 1));
        return std::array{0.5 - away, 0.5 + away};
      };
      const Eigen::Vector4cd x =
          homogeneous_at(net_, degrees, parameter(std::numbers::egamma), parameter(std::numbers::ln2)).normalized();
      for (Eigen::Index m = 0; m < count; ++m) {
        const auto [i, j, l] = powers[m];
        const Complex value =
            std::pow(x[0], i) * std::pow(x[1], j) * std::pow(x[2], l) * std::pow(x[3], degree - i - j - l);
        values.block<2, 1>(2 * k, m) << value.real(), value.imag();
      }
    }
    const Eigen::VectorXd scales = values.colwise().norm().cwiseMax(std::pow(0.01, degree)).cwiseInverse();
    const Singular singular(values * scales.asDiagonal());
    const Eigen::Index nullity = singular.nullity(rounding / 10);
    if (nullity > 1) break;
    if (nullity == 1)
      return expanded(singular.vectors.col(count - 1).cwiseProduct(scales).normalized(), degree, {origin_, scale_});
  }
  return std::nullopt;
}

// The combination of the rows that vanishes is the basis of the moving planes, at the point's parameters.
std::optional<Vector2> ImplicitPatch::invert(const Vector3& point, double tolerance) const {
  check_positive(tolerance, "tolerance");
  const Patch& patch = *patch_of(patch_);
  const std::array<int, 2>& degree = patch.given.degree;
  const Singular singular(matrix(point).transpose());
  const Eigen::MatrixXd basis = singular.vectors.rightCols(1).reshaped(degree[1], 2 * degree[0]);
  const auto share = [](const Eigen::MatrixXd& lower, const Eigen::MatrixXd& higher) {
    return (lower + higher).cwiseProduct(higher).sum() / (lower + higher).squaredNorm();
  };
  Vector2 shares(share(basis.leftCols(basis.cols() - 1), basis.rightCols(basis.cols() - 1)), 0.5);
  if (degree[1] > 1) shares[1] = share(basis.topRows(basis.rows() - 1), basis.bottomRows(basis.rows() - 1));
  const auto at = [&](const Vector2& st) -> Vector3 {
    return origin_ + scale_ * projected(homogeneous_at<double>(net_, degree, {1 - st[0], st[0]}, {1 - st[1], st[1]}));
  };
  // Gauss and Newton's method removes the rounding, and finds v where the planes do not move with it.
  for (int k = 0; k < 8; ++k) {
    const auto rate = [&](int axis) -> Vector3 {
      return (at(shares + 1e-5 * Vector2::Unit(axis)) - at(shares - 1e-5 * Vector2::Unit(axis))) / 2e-5;
    };
    const std::array<Vector3, 2> dual = SurfaceJet{{}, {rate(0), rate(1)}, {}}.dual();
    shares += Vector2(dual[0].dot(point - at(shares)), dual[1].dot(point - at(shares)));
  }
  const bool found = (at(shares) - point).norm() <= tolerance;
  if (!found || (shares.array() - 0.5).abs().maxCoeff() > 0.5) {
    if (const std::optional<Foot> foot = patch.nearest(point, tolerance, tolerance / 1024);
        foot && (foot->jet.point - point).norm() <= tolerance)
      return foot->uv;
  }
  const auto in_domain = [&](int axis) {
    return std::lerp(patch.domain[axis].first, patch.domain[axis].second, shares[axis]);
  };
  return found ? std::optional(Vector2(in_domain(0), in_domain(1))) : std::nullopt;
}

bool ImplicitPatch::contains(const Vector3& point, double tolerance) const {
  const std::optional<Vector2> uv = invert(point, tolerance);
  const Rectangle& domain = patch_of(patch_)->domain;
  return uv && std::ranges::all_of(std::array{0, 1}, [&](int axis) {
           return (*uv)[axis] >= domain[axis].first && (*uv)[axis] <= domain[axis].second;
         });
}

}  // namespace segre
