#include "io/file_format.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "io/files.hpp"

namespace segre::io {
namespace {

/// Each ending has a blank on both sides. The usual one is first.
struct Naming {
  std::string_view name;
  std::string_view endings;
};

/// In the order of FileFormat.
constexpr std::array<Naming, 9> namings{{{"json", " .json .jsonl .ndjson "},
                                         {"text", " .txt .text "},
                                         {"step", " .step .stp .p21 "},
                                         {"brep", " .brep .brp "},
                                         {"obj", " .obj "},
                                         {"stl", " .stl "},
                                         {"svg", " .svg "},
                                         {"dxf", " .dxf "},
                                         {"csv", " .csv "}}};

/// Formats that nothing here writes: models, meshes and clouds, pictures, documents, data, archives and programs.
constexpr std::string_view foreign_endings =
    " .iges .igs .stpz .stpx .sat .sab .x_t .x_b .jt .3dm .dwg .dgn .ifc .fcstd .f3d .scad .slvs .skp .sldprt .sldasm"
    " .slddrw .prt .asm .par .ipt .iam .catpart .catproduct .xbf .blend .gcode .nc"
    " .ply .off .3mf .amf .3ds .fbx .dae .gltf .glb .wrl .vrml .x3d .usd .usda .usdc .usdz .mtl .msh .vtk .vtp .vtu"
    " .xyz .xyzc .pcd .las .laz .e57"
    " .png .jpg .jpeg .gif .bmp .tif .tiff .webp .svgz .eps .ps .ai .psd"
    " .pdf .html .htm .md .tex .rtf .doc .docx .odt .xls .xlsx .ods .ppt .pptx .ipynb"
    " .xml .yaml .yml .toml .tsv .npy .npz .mat .h5 .h5m .hdf5 .pkl .pickle .parquet .db .sqlite"
    " .zip .gz .tgz .bz2 .xz .zst .7z .rar .tar"
    " .py .c .h .cc .cpp .hpp .js .sh .bat .exe .dll .so ";

const Naming& naming_of(FileFormat format) { return namings.at(static_cast<std::size_t>(format)); }

bool lists(std::string_view endings, const std::string& ending) {
  return endings.find(" " + ending + " ") != std::string_view::npos;
}

bool is_known(const std::string& ending) {
  return lists(foreign_endings, ending) ||
         std::ranges::any_of(namings, [&](const Naming& naming) { return lists(naming.endings, ending); });
}

/// ".csv, .dxf or .svg".
std::string usual_endings(const std::vector<FileFormat>& formats) {
  std::string text;
  for (std::size_t i = 0; i < formats.size(); ++i) {
    const std::string_view endings = naming_of(formats[i]).endings.substr(1);
    text += i == 0 ? "" : i + 1 == formats.size() ? " or " : ", ";
    text += endings.substr(0, endings.find(' '));
  }
  return text;
}

}  // namespace

std::string_view format_name(FileFormat format) { return naming_of(format).name; }

std::string ending_of(const std::string& path) {
  const std::u8string file = path_of(path).filename().u8string();
  std::string ending;
  for (const char8_t c : file.substr(std::min(file.rfind(u8'.'), file.size())))
    ending += static_cast<char>(c >= u8'A' && c <= u8'Z' ? c - u8'A' + u8'a' : c);
  // The dot that hides a file starts no ending, unless a format's follows.
  return ending.size() < file.size() || is_known(ending) ? ending : "";
}

FileFormat output_format(const std::string& path, const std::vector<FileFormat>& offered,
                         std::optional<FileFormat> asked) {
  const std::string ending = ending_of(path);
  if (ending.empty()) return asked.value_or(offered.at(0));
  const std::vector<FileFormat> fitting = asked ? std::vector{*asked} : offered;
  for (const FileFormat format : fitting) {
    if (lists(naming_of(format).endings, ending)) return format;
  }
  if (asked && (!is_known(ending) || lists(naming_of(FileFormat::text).endings, ending))) return *asked;
  throw std::invalid_argument("cannot write " + path + ": " + ending +
                              (is_known(ending) ? " means another format" : " is no known format") + "; name it " +
                              usual_endings(fitting));
}

}  // namespace segre::io
