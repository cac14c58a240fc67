#include "inverse.hpp"

#include <Eigen/LU>

namespace segre::occ {
namespace {

class SampledInverse : public Inverse {
 public:
  explicit SampledInverse(const Domain& domain) : Inverse(domain) {
    constexpr int cells = 32;
    const auto& [u, v] = domain.range;
    for (int i = 0; i < cells; ++i) {
      for (int j = 0; j < cells; ++j) {
        const Vector2 uv(inside(u, (i + 0.5) / cells), inside(v, (j + 0.5) / cells));
        samples_.emplace_back(uv, point_at(domain.surface, uv));
      }
    }
    for (const int axis : {0, 1}) {
      for (const double side : {domain.range[axis].first, domain.range[axis].second}) {
        const auto at = [&](double share) {
          Vector2 uv = Vector2::Constant(inside(domain.range[1 - axis], share));
          uv[axis] = side;
          return point_at(domain.surface, uv);
        };
        if ((at(spread_shares[0]) - at(0)).norm() + (at(off_middle) - at(0)).norm() <= Precision::Confusion())
          poles_.push_back(at(0));
      }
    }
  }

  [[nodiscard]] Foot nearest(const Vector3& x, double enough) const override {
    // The nearest sample may belong to another part of the surface.
    constexpr std::ptrdiff_t starts = 8;
    std::vector<std::pair<double, const Vector2*>> ranked;
    ranked.reserve(samples_.size());
    for (const auto& [uv, point] : samples_) ranked.emplace_back((point - x).squaredNorm(), &uv);
    std::ranges::partial_sort(ranked, ranked.begin() + starts);
    Foot best;
    for (std::ptrdiff_t k = 0; k < starts && best.distance > enough; ++k) {
      const Vector2 uv = domain_.reduced(follow(x, *ranked[k].second, 0));
      if (const double distance = domain_.distance(uv, x); distance < best.distance) best = {uv, distance};
    }
    return best;
  }

  [[nodiscard]] Vector2 follow(const Vector3& x, const Vector2& near, std::size_t /*sheet*/) const override {
    const auto allowed = [&](Vector2 uv) {
      for (const int axis : {0, 1}) uv[axis] = domain_.periods[axis] > 0 ? uv[axis] : domain_.reduced(uv)[axis];
      return uv;
    };
    const auto step = [&](const Vector2& uv) -> Vector2 {
      const Vector2 at = domain_.reduced(uv);
      gp_Pnt point;
      gp_Vec du;
      gp_Vec dv;
      domain_.surface->D1(at.x(), at.y(), point, du, dv);
      Eigen::Matrix<double, 3, 2> jacobian;
      jacobian << to_vector(du.XYZ()), to_vector(dv.XYZ());
      Eigen::Matrix2d normal = jacobian.transpose() * jacobian;
      // So that a pole has a step too.
      normal.diagonal().array() += Precision::Angular() * Precision::Angular() * normal.trace();
      const Vector2 change = normal.inverse() * (jacobian.transpose() * (x - to_vector(point.XYZ())));
      return change.allFinite() ? change : Vector2::Zero();
    };
    Vector2 uv = descend(
        allowed(near), step, [&](const Vector2& at) { return domain_.distance(at, x); }, allowed);
    for (const int axis : {0, 1}) uv[axis] = nearest_turn(uv[axis], near[axis], domain_.periods[axis]);
    return uv;
  }

 private:
  std::vector<std::pair<Vector2, Vector3>> samples_;
};

}  // namespace

Vector2 Inverse::Domain::reduced(Vector2 uv) const {
  for (const int axis : {0, 1})
    uv[axis] =
        std::clamp(nearest_turn(uv[axis], middle(range[axis]), periods[axis]), range[axis].first, range[axis].second);
  return uv;
}

std::vector<ParameterCurve> Inverse::images(const Curve& curve, double tolerance) const {
  const auto evaluate = [&](const Vector2& uv) {
    const Vector2 at = domain_.reduced(uv);
    gp_Pnt point;
    std::array<gp_Vec, 5> rates;
    domain_.surface->D2(at.x(), at.y(), point, rates[0], rates[1], rates[2], rates[4], rates[3]);
    const auto rate = [&](std::size_t k) { return to_vector(rates[k].XYZ()); };
    return SurfaceDerivatives{to_vector(point.XYZ()), {rate(0), rate(1)}, {rate(2), rate(3), rate(4)}};
  };
  std::size_t sheet = 0;
  const auto invert = [&](const Vector3& x, const std::optional<Vector2>& near) {
    if (near) return follow(x, *near, sheet);
    const Foot foot = nearest(x, 4 * tolerance);
    sheet = foot.sheet;
    return foot.uv;
  };
  return mapped_curves(curve, {evaluate, invert, poles_}, tolerance);
}

std::unique_ptr<Inverse> sampled_inverse(const Inverse::Domain& domain) {
  return std::make_unique<SampledInverse>(domain);
}

}  // namespace segre::occ
