// The format that the name of a file means.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace segre::io {

enum class FileFormat { json, text, step, brep, obj, stl, svg, dxf, csv };

/// As `--format` spells it.
std::string_view format_name(FileFormat format);

/// With its dot, in lower case. Empty if the name has none.
std::string ending_of(const std::string& path);

/// The format in which to write a file: the one that is asked for, or else the one of `offered` that the ending means,
/// or the first if there is no ending. Throws std::invalid_argument if the name means another format, or if it has
/// to decide and its ending is unknown. All formats are text, so one that is asked for may be named ".txt".
FileFormat output_format(const std::string& path, const std::vector<FileFormat>& offered,
                         std::optional<FileFormat> asked = std::nullopt);

}  // namespace segre::io
