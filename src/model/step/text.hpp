// The syntax of ISO 10303-21.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace segre::detail {

std::string step_real(double value);
inline std::string step_truth(bool value) { return value ? ".T." : ".F."; }
std::string step_list(const std::vector<std::string>& items);

/// In quotes. Apostrophes, backslashes and all that is not printable ASCII are encoded, so that no text can end the
/// string. Bytes that are not UTF-8 become U+FFFD.
std::string step_string(std::string_view text);

template <class Numbers>
std::string step_reals(const Numbers& numbers) {
  std::vector<std::string> items;
  items.reserve(numbers.size());
  for (const double x : numbers) items.push_back(step_real(x));
  return step_list(items);
}

/// Numbers and writes the instances of the data section. Each call returns the instance's name.
class StepFile {
 public:
  explicit StepFile(std::ostream& out) : out_(out) {}

  std::string add(const std::string& entity, const std::vector<std::string>& attributes) {
    return add_raw(entity + step_list(attributes));
  }
  std::string add_raw(const std::string& instance);

 private:
  std::ostream& out_;
  std::size_t count_ = 0;
};

}  // namespace segre::detail
