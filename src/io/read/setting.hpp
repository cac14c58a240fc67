// The fields of jobs and the options of the command that not every result can honour.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>

namespace segre::io {

enum class Setting {
  tolerance,
  box,
  polyline,
  nurbs,
  parameter_curves,
  certify,
  method,
  budget,
  vertex_tolerance,
  unit,
  face_box,
  points_on_face,
  exact,
  view,
  unroll
};

/// Null where it has no such spelling.
struct Spelling {
  Setting setting;
  const char* field;
  const char* option;
};

inline constexpr std::array<Spelling, 15> spellings{{
    {Setting::tolerance, "tolerance", "--tolerance"},
    {Setting::box, "box", "--box"},
    {Setting::polyline, "polyline", "--polyline"},
    {Setting::nurbs, "nurbs", "--nurbs"},
    {Setting::parameter_curves, "parameter_curves", "--parameter-curves"},
    {Setting::certify, "certify", "--certify"},
    {Setting::method, "method", "--method"},
    {Setting::budget, "budget", nullptr},
    {Setting::vertex_tolerance, "vertex_tolerance", nullptr},
    {Setting::unit, "unit", "--unit"},
    {Setting::face_box, "surfaces[].box", nullptr},
    {Setting::points_on_face, "surfaces[].points_on_face", nullptr},
    {Setting::exact, nullptr, "--exact"},
    {Setting::view, nullptr, "--view"},
    {Setting::unroll, nullptr, "--unroll"},
}};

class SettingSet {
 public:
  constexpr SettingSet() = default;
  constexpr SettingSet(std::initializer_list<Setting> settings) {
    for (const Setting setting : settings) bits_ |= 1U << static_cast<unsigned>(setting);
  }

  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
  [[nodiscard]] constexpr bool contains(Setting setting) const { return !(*this & SettingSet{setting}).empty(); }

  constexpr SettingSet& operator|=(SettingSet other) { return *this = *this | other; }
  friend constexpr SettingSet operator|(SettingSet a, SettingSet b) { return of_bits(a.bits_ | b.bits_); }
  friend constexpr SettingSet operator&(SettingSet a, SettingSet b) { return of_bits(a.bits_ & b.bits_); }
  friend constexpr SettingSet operator-(SettingSet a, SettingSet b) { return of_bits(a.bits_ & ~b.bits_); }

 private:
  static constexpr SettingSet of_bits(std::uint32_t bits) {
    SettingSet set;
    set.bits_ = bits;
    return set;
  }

  std::uint32_t bits_ = 0;
};

/// The fields that a job has.
struct GivenFields {
  SettingSet all{};
  /// Without those that ask for nothing: a flag that is false, and the unit "mm".
  SettingSet asking{};
};

/// In the order of LengthUnit.
inline constexpr std::array unit_names{"mm", "cm", "m", "inch"};

}  // namespace segre::io
