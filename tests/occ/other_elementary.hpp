// An elementary surface of a class that the adapter does not know. OpenCASCADE 8 has such classes of its own, and
// another way to define one.
#pragma once

#include <Geom_ElementarySurface.hxx>
#include <Standard_Version.hxx>
#include <numbers>

#if OCC_VERSION_MAJOR < 8
namespace segre::test {

/// An ellipsoid with the half-axes 2, 1.5 and 1, whose height also has `dent` sin 3v. That makes it no quadric.
class OtherElementary : public Geom_ElementarySurface {
 public:
  OtherElementary(const gp_Ax3& at, double dent) : dent_(dent) { pos = at; }

  [[nodiscard]] gp_Vec DN(double u, double v, int by_u, int by_v) const override {
    const double s = u + by_u * quarter;
    const double t = v + by_v * quarter;
    const double height = by_u > 0 ? 0 : std::sin(t) + dent_ * std::pow(3, by_v) * std::sin(t + 2 * v);
    return std::cos(t) * (2 * std::cos(s) * pos.XDirection().XYZ() + 1.5 * std::sin(s) * pos.YDirection().XYZ()) +
           height * pos.Direction().XYZ();
  }
  void D0(double u, double v, gp_Pnt& point) const override { point = pos.Location().Translated(DN(u, v, 0, 0)); }
  void D1(double u, double v, gp_Pnt& point, gp_Vec& du, gp_Vec& dv) const override {
    D0(u, v, point);
    du = DN(u, v, 1, 0);
    dv = DN(u, v, 0, 1);
  }
  void D2(double u, double v, gp_Pnt& point, gp_Vec& du, gp_Vec& dv, gp_Vec& duu, gp_Vec& dvv,
          gp_Vec& duv) const override {
    D1(u, v, point, du, dv);
    duu = DN(u, v, 2, 0);
    dvv = DN(u, v, 0, 2);
    duv = DN(u, v, 1, 1);
  }
  void Bounds(double& u1, double& u2, double& v1, double& v2) const override {
    u1 = 0;
    u2 = 4 * quarter;
    v1 = -quarter;
    v2 = quarter;
  }
  [[nodiscard]] bool IsUClosed() const override { return true; }
  [[nodiscard]] bool IsVClosed() const override { return false; }
  [[nodiscard]] bool IsUPeriodic() const override { return true; }
  [[nodiscard]] bool IsVPeriodic() const override { return false; }
  void Transform(const gp_Trsf& motion) override { pos.Transform(motion); }
  [[nodiscard]] Handle(Geom_Geometry) Copy() const override { return new OtherElementary(pos, dent_); }

  // The adapter asks for none of these.
  void D3(double, double, gp_Pnt&, gp_Vec&, gp_Vec&, gp_Vec&, gp_Vec&, gp_Vec&, gp_Vec&, gp_Vec&, gp_Vec&,
          gp_Vec&) const override {
    throw Standard_Failure("D3");
  }
  [[nodiscard]] double UReversedParameter(double /*u*/) const override { throw Standard_Failure("UReversedParameter"); }
  [[nodiscard]] double VReversedParameter(double /*v*/) const override { throw Standard_Failure("VReversedParameter"); }
  [[nodiscard]] Handle(Geom_Curve) UIso(double /*u*/) const override { throw Standard_Failure("UIso"); }
  [[nodiscard]] Handle(Geom_Curve) VIso(double /*v*/) const override { throw Standard_Failure("VIso"); }

 private:
  static constexpr double quarter = std::numbers::pi / 2;
  double dent_;
};

}  // namespace segre::test
#endif
