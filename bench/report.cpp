#include <iomanip>
#include <ostream>
#include <sstream>

#include "bench.hpp"

namespace segre::bench {
namespace {

/// To three figures or so; "-" if there are no values.
std::string median(std::vector<double> values) {
  if (values.empty()) return "-";
  std::ranges::sort(values);
  const double value = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  std::ostringstream text;
  text << std::fixed << std::setprecision(value < 1 ? 3 : value < 10 ? 2 : value < 100 ? 1 : 0) << value;
  return text.str();
}

void print_row(const std::array<std::string, 8>& cells, std::ostream& out) {
  out << std::left << std::setw(30) << cells[0] << std::right << std::setw(5) << cells[1];
  for (std::size_t i = 2; i < cells.size(); ++i) out << std::setw(i < 6 ? 13 : 7) << cells[i];
  out << '\n';
}

}  // namespace

void print_table(const std::vector<Measurement>& measurements, std::ostream& out) {
  std::vector<std::string> groups;
  for (const Measurement& measurement : measurements) {
    if (std::ranges::find(groups, measurement.group) == groups.end()) groups.push_back(measurement.group);
  }
  print_row({"group", "jobs", "segre us", "IntSS us", "ratio", "symbolic us", "exact", "wide"}, out);
  for (const std::string& group : groups) {
    std::vector<double> native;
    std::vector<double> peer;
    std::vector<double> ratios;
    std::vector<double> symbolic;
    int exact = 0;
    int wide = 0;
    for (const Measurement& job : measurements) {
      if (job.group != group) continue;
      native.push_back(job.native);
      if (job.occ) peer.push_back(*job.occ);
      if (job.occ) ratios.push_back(*job.occ / job.native);
      if (job.symbolic) symbolic.push_back(*job.symbolic);
      exact += static_cast<int>(job.arithmetic != Arithmetic::floating);
      wide += static_cast<int>(job.arithmetic == Arithmetic::wide);
    }
    print_row({group, std::to_string(native.size()), median(native), median(peer), median(ratios), median(symbolic),
               std::to_string(exact), std::to_string(wide)},
              out);
  }
  out << "Times and ratios are medians. The last two columns count the jobs that needed exact or wide numbers.\n";
}

}  // namespace segre::bench
