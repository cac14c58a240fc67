// Which formats each verb writes, and which options and fields it honours in each. None is passed over in silence.
#pragma once

#include <string>
#include <vector>

#include "io/file_format.hpp"
#include "io/read/setting.hpp"

namespace segre::cli {

enum class Verb { intersect, wireframe, solid, plot, export_curves };
enum class JobKind { pair, planar, wireframe, solid };

/// As it is typed.
const char* verb_name(Verb verb);

std::vector<io::FileFormat> formats_of(Verb verb);

/// What the verb honours in any format, for any job.
io::SettingSet honoured_by(Verb verb);

/// What a job that was read asks for.
struct Request {
  JobKind kind = JobKind::pair;
  io::GivenFields fields{};
  /// Exact mode has no error bound to certify.
  bool exact_mode = false;
};

/// Holds the options and the jobs of one run against the table. An option that the run cannot honour is refused. A
/// field is not, since one job serves several commands: it is named on standard error, once in a run. So is an option
/// that only some of the jobs take.
class Audit {
 public:
  /// Throws std::runtime_error for an option that the verb honours for no job in that format.
  Audit(Verb verb, io::FileFormat format, io::SettingSet options);

  void add(const Request& request, const std::string& id);

  /// Throws std::runtime_error for an option that none of the jobs so far could honour.
  void refuse_idle_options() const;

 private:
  Verb verb_;
  io::FileFormat format_;
  io::SettingSet options_;
  /// For any job so far. Empty until there is one.
  io::SettingSet honoured_{};
  // What has been named already.
  io::SettingSet idle_fields_{};
  io::SettingSet idle_options_{};
  io::SettingSet overridden_{};
};

}  // namespace segre::cli
